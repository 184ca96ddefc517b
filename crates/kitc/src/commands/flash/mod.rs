//! `kitc flash`

mod meter;
mod result;

use std::path::{Path, PathBuf};
use std::thread;
use std::time::Instant;

use kitc_compile::Transfer;
use kitc_link::Fault;
use kitc_upload::{Error, FlashOptions, Payload, Report};

use self::meter::Meter;
use self::result::{Record, summary};
use crate::failure::Failure;
use crate::host::cache::DiskCache;
use crate::host::console::{Console, explain};
use crate::host::port::PortArgs;
use crate::host::{files, terminal};
use crate::input::{SourceArgs, UPLOAD_FILE_SIZE, bad_image, default_source, is_upload_file};
use crate::layout_file::layout_for;

#[derive(clap::Args)]
pub struct Args {
    /// A .kmc source, or a .DF or .EEP file to send as it is [default: the only .kmc in this folder]
    #[arg(value_name = "SOURCE|IMAGE")]
    input: Option<PathBuf>,
    /// Send all of the image, even if the display holds it already
    #[arg(long, conflicts_with = "delta")]
    force: bool,
    /// Send only what differs from the image that the display holds, if that was flashed from here
    #[arg(long)]
    delta: bool,
    /// Send a provisional image to a real display, which probably cannot read it
    #[arg(long)]
    allow_provisional: bool,
    /// Print the result as one line of JSON for each port
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    port: PortArgs,
    #[command(flatten)]
    options: SourceArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    args.options
        .refuse_changes_to_image(args.input.as_deref())?;
    let path = default_source(args.input.as_deref())?;
    let (payload, transfer) = load(&path, &args.options)?;
    let device = payload.device().or(args.options.device);
    let consoles = Console::for_ports(&args.port.ports(device, &transfer)?);
    let job = Job {
        args,
        path: &path,
        payload: &payload,
        transfer: &transfer,
    };
    let all_succeeded = thread::scope(|scope| {
        let workers: Vec<_> = (consoles.iter())
            .map(|console| scope.spawn(|| job.serve(console)))
            .collect();
        let succeeded = workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or(false));
        succeeded.filter(|&succeeded| succeeded).count() == consoles.len()
    });
    all_succeeded.then_some(()).ok_or(Failure::Reported)
}

/// What is the same for every port.
struct Job<'a> {
    args: &'a Args,
    path: &'a Path,
    payload: &'a Payload,
    transfer: &'a Transfer,
}

impl Job<'_> {
    /// Flashes one port, prints what came of it, and says whether that was a success.
    fn serve(&self, console: &Console) -> bool {
        let start = Instant::now();
        let mut record = Record::new(&console.port, self.payload, self.args.json);
        let result = self.flash(console, &mut record);
        let text = match &result {
            _ if self.args.json => record.finish(&result, start.elapsed()),
            Ok(report) => {
                let summary = summary(self.path, self.payload, *report, start.elapsed());
                console.prefix.clone() + &summary
            }
            Err(_) => String::new(),
        };
        console.without_bars(|| {
            let printed = terminal::print(text);
            let failure = result.map(drop).and(printed).err();
            let failure = failure.map(|failure| match console.prefix.is_empty() {
                true => failure,
                false => console.at_port(failure),
            });
            let format = self.args.options.message_format;
            failure.map(|failure| failure.report(format)).is_none()
        })
    }

    fn flash(&self, console: &Console, record: &mut Record) -> Result<Report, Failure> {
        let Self { args, payload, .. } = *self;
        let device = payload.device().or(args.options.device);
        let mut connection = args.port.connect(console, device, self.transfer)?;
        let display = connection.identity().clone();
        record.identify(&display);
        let options = FlashOptions {
            force: args.force,
            delta: args.delta,
            allow_provisional: args.allow_provisional,
        };
        let (mut cache, mut meter) = (DiskCache::for_payload(payload), Meter::new(console));
        let mut show = |event| meter.show(event);
        let result = kitc_upload::flash(&mut connection, payload, options, &mut cache, &mut show);
        let has_written = meter.finish();
        (record.bytes, record.retries) = (meter.sent, connection.faults());
        record.restarted = console.close(connection, result.is_err());
        if let Some(Failure::Error(trouble)) = cache.trouble.filter(|_| args.delta) {
            console.say(&format!(
                "warning: the image is not remembered for the next --delta: {trouble}"
            ));
        }
        result.map_err(|error| match explain(&error, display.device) {
            failure if has_written && leaves_a_part(&error) => {
                failure.help("until then, the display may hold only a part of the image")
            }
            failure => failure,
        })
    }
}

fn load(path: &Path, options: &SourceArgs) -> Result<(Payload, Transfer), Failure> {
    if !is_upload_file(path) {
        let compilation = options.project(Some(path))?.compilation;
        let payload =
            Payload::of_image(&compilation.image).map_err(|error| bad_image(path, &error))?;
        return Ok((payload, compilation.transfer));
    }
    options.refuse_slots_for(path)?;
    let bytes = files::read(path, UPLOAD_FILE_SIZE)?;
    let layout = layout_for(path, &bytes, &options.layout_choice())?;
    let payload = Payload::parse_in(bytes, options.device, layout.as_ref());
    let payload = payload.map_err(|error| match bad_image(path, &error) {
        failure if error.fault == Fault::NotAnUploadFile && options.device.is_none() => {
            failure.help("a vendor's file for a display whose layout kitc lacks, such as the KIT129, may need --device")
        }
        failure => failure,
    })?;
    Ok((payload, Transfer::default()))
}

fn leaves_a_part(error: &Error) -> bool {
    !matches!(
        error,
        Error::WriteProtected | Error::Unchanged | Error::Unconfirmed(_)
    )
}
