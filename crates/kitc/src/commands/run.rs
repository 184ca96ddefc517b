//! `kitc run`

use std::collections::HashSet;
use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use kitc_compile::Transfer;
use kitc_link::Program;
use kitc_play::{Limit, Player};
use kitc_upload::{Connection, Error};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::port::PortArgs;
use crate::host::watch::Watcher;
use crate::host::{interrupt, terminal};
use crate::input::{SourceArgs, bad_image, default_source, is_upload_file, read_upload_file};
use crate::report::Warning;

/// How often the display is asked for touches.
const POLL: Duration = Duration::from_millis(20);

#[derive(clap::Args)]
pub struct Args {
    /// A .kmc source, or a .DF or .EEP file [default: the only .kmc in this folder]
    #[arg(value_name = "SOURCE|IMAGE")]
    input: Option<PathBuf>,
    /// Start again whenever one of the project's files is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    port: PortArgs,
    #[command(flatten)]
    options: SourceArgs,
}

struct Project {
    program: Program,
    transfer: Transfer,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    args.options
        .refuse_changes_to_image(args.input.as_deref())?;
    let path = default_source(args.input.as_deref())?;
    let Some((project, watcher)) = load_first(&path, args)? else {
        return Ok(());
    };
    let (connection, _) = args
        .port
        .connect_one(Some(project.program.device), &project.transfer)?;
    let mut session = Session {
        args,
        path: &path,
        connection,
        said: HashSet::new(),
    };
    let player = session.player(&project.program)?;
    terminal::eprint(format!("Playing {}; Ctrl-C stops\n", path.display()));
    let Err(failure) = session.play(player, watcher);
    match interrupt::is_requested() {
        true => Ok(()),
        false => Err(failure),
    }
}

/// With `--watch`, a project that does not build is waited for. `None` after Ctrl-C.
fn load_first(path: &Path, args: &Args) -> Result<Option<(Project, Watcher)>, Failure> {
    loop {
        let (project, mut watcher) = load(path, &args.options);
        match project {
            Ok(project) => return Ok(Some((project, watcher))),
            // A name that leads nowhere is more likely a slip than a file to come.
            Err(failure) if !args.watch || !path.exists() => return Err(failure),
            Err(failure) => _ = failure.report(args.options.message_format),
        }
        // From here on, Ctrl-C ends the wait and not the process.
        interrupt::flag();
        terminal::eprint("Waiting for a change; Ctrl-C stops\n");
        while !watcher.has_changed() {
            if interrupt::is_requested() {
                return Ok(None);
            }
            std::thread::sleep(POLL);
        }
    }
}

fn load(path: &Path, options: &SourceArgs) -> (Result<Project, Failure>, Watcher) {
    if is_upload_file(path) {
        let watcher = Watcher::file(path);
        let project = read_upload_file(path, &options.layout_choice()).and_then(|file| {
            let program = file
                .program_by(options.slots)
                .map_err(|error| bad_image(path, &error))?;
            Ok(Project {
                program,
                transfer: Transfer::default(),
            })
        });
        return (project, watcher);
    }
    let (outcome, watcher) = options.for_playing().compile_watched(path);
    let project = options.report(path, outcome, true).map(|project| Project {
        program: project.compilation.program,
        transfer: project.compilation.transfer,
    });
    (project, watcher)
}

struct Session<'a> {
    args: &'a Args,
    path: &'a Path,
    connection: Connection,
    /// The warnings so far, which a new build does not repeat.
    said: HashSet<Limit>,
}

impl Session<'_> {
    fn player(&self, program: &Program) -> Result<Player, Failure> {
        let display = self.connection.identity();
        if display.device != Some(program.device) {
            return Err(CliError::ProjectForOtherModel(program.device, &display.version).into());
        }
        Ok(Player::new(program, display.firmware))
    }

    /// Ends only with Ctrl-C or a failure.
    fn play(&mut self, mut player: Player, mut watcher: Watcher) -> Result<Infallible, Failure> {
        let start = Instant::now();
        let mut polled = start;
        self.drop_unread()?;
        loop {
            if self.args.watch && watcher.has_changed() {
                let project;
                (project, watcher) = load(self.path, &self.args.options);
                match project.and_then(|project| self.player(&project.program)) {
                    Ok(new) => {
                        self.drop_unread()?;
                        player = new;
                        terminal::eprint(format!("Playing {} again\n", self.path.display()));
                    }
                    Err(failure) => {
                        failure.report(self.args.options.message_format);
                        terminal::eprint("The last good build keeps playing\n");
                    }
                }
            }
            let commands = player.commands(start.elapsed());
            self.tell(&mut player)?;
            if !commands.is_empty() {
                self.connection.send(&commands)?;
            }
            if commands.is_empty() || polled.elapsed() >= POLL {
                let received = self.connection.poll()?;
                polled = Instant::now();
                player.receive(&received);
                if commands.is_empty() && received.is_empty() {
                    std::thread::sleep(POLL);
                }
            }
        }
    }

    /// Touches and answers from before mean nothing to a project that starts now.
    fn drop_unread(&mut self) -> Result<(), Error> {
        self.connection.query(&[])?;
        self.connection.poll().map(drop)
    }

    fn tell(&mut self, player: &mut Player) -> Result<(), Failure> {
        let checksums = self.connection.identity().checksums;
        let is_empty = checksums.is_some_and(|checksums| checksums.length == 0);
        for notice in player.take_notices() {
            let applies = !(is_empty && notice.limit == Limit::StoredMacros);
            if applies && self.said.insert(notice.limit.clone()) {
                self.args.options.warn([Warning::from(&notice)])?;
            }
        }
        let responses = player.take_responses();
        responses
            .iter()
            .try_for_each(|response| terminal::print(format!("{response}\n")))
    }
}
