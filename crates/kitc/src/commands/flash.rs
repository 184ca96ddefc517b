//! `kitc flash`

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use kitc_compile::Transfer;
use kitc_link::Fault;
use kitc_upload::{Error, FlashOptions, Outcome, Payload, Progress, Report, Unverified};

use crate::failure::Failure;
use crate::host::cache::DiskCache;
use crate::host::port::PortArgs;
use crate::host::{files, terminal};
use crate::input::{SourceArgs, UPLOAD_FILE_SIZE, bad_image, default_source, is_upload_file};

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
    let mut connection = args
        .port
        .connect(payload.device().or(args.options.device), &transfer)?;
    let options = FlashOptions {
        force: args.force,
        delta: args.delta,
        allow_provisional: args.allow_provisional,
    };
    let (mut cache, mut meter, start) = (DiskCache::of_user(), Meter::default(), Instant::now());
    let result = kitc_upload::flash(
        &mut connection,
        &payload,
        options,
        &mut cache,
        &mut |event| meter.show(event),
    );
    let has_written = meter.finish();
    if let Some(Failure::Error(trouble)) = cache.trouble.filter(|_| args.delta) {
        terminal::eprint(format!(
            "warning: the image is not remembered for the next --delta: {trouble}\n"
        ));
    }
    match result {
        Ok(report) => terminal::print(summary(&path, &payload, report, start.elapsed())),
        Err(error) if has_written && leaves_a_part(&error) => {
            Err(Failure::from(error)
                .help("until then, the display may hold only a part of the image"))
        }
        Err(error) => Err(error.into()),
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
    let payload = Payload::parse(files::read(path, UPLOAD_FILE_SIZE)?, options.device);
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
        Error::WriteProtected(_) | Error::Unchanged(_) | Error::Unconfirmed(_)
    )
}

fn summary(path: &Path, payload: &Payload, report: Report, time: Duration) -> String {
    let crc = payload
        .image()
        .map(|image| format!(", CRC {:04X}", image.stored_crc()))
        .unwrap_or_default();
    let mut amount = match report.delta {
        Some((sent, all)) => format!("{sent} of {all} blocks"),
        None => format!("{} bytes", payload.bytes().len()),
    };
    amount += &format!(" in {:.1} s", time.as_secs_f64());
    if report.repairs > 0 {
        amount += &format!(
            ", {} sent again",
            if report.repairs == 1 {
                "1 block".to_owned()
            } else {
                format!("{} blocks", report.repairs)
            }
        );
    }
    let verdict = match report.outcome {
        Outcome::AlreadyHeld => format!(
            "skipped, the display already holds this image{crc}; --force sends it regardless"
        ),
        Outcome::Verified => format!("flashed and verified ({amount}{crc})"),
        Outcome::Sent(Unverified::NoReport) => {
            format!("sent, not verified ({amount}): this display reports no CRC")
        }
        Outcome::Sent(Unverified::UnknownCrc) => format!(
            "sent, not verified ({amount}): the display finds its new content intact, but kitc cannot find the CRC in this file"
        ),
    };
    format!("{}: {verdict}\n", path.display())
}

/// The progress bar, which shows on a terminal only.
#[derive(Default)]
struct Meter(Option<ProgressBar>);

impl Meter {
    fn show(&mut self, event: Progress) {
        match (event, &self.0) {
            (Progress::Started { bytes }, _) => {
                self.finish();
                let template = "{wide_bar} {bytes}/{total_bytes}, {bytes_per_sec}, {eta} left{msg}";
                let style =
                    ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
                self.0 = Some(ProgressBar::new(bytes as u64).with_style(style));
            }
            // A block that is sent again must not count twice towards the rate.
            (Progress::Sent { bytes }, Some(bar)) if bytes as u64 > bar.position() => {
                bar.set_position(bytes as u64);
                if !bar.message().is_empty() {
                    bar.set_message("");
                }
            }
            (Progress::Repairing, Some(bar)) => bar.set_message(", sending a block again"),
            (Progress::Restarting, Some(bar)) => bar.set_message(", restarting"),
            (Progress::NoDeltaBase, _) => {
                terminal::eprint(
                    "What the display holds is not remembered here, so all of the image is sent\n",
                );
            }
            (Progress::Retrying, _) => {
                self.finish();
                terminal::eprint("The display does not hold the image yet, so all of it is sent\n");
            }
            _ => {}
        }
    }

    /// Takes the bar off the screen, and says whether there ever was one.
    fn finish(&self) -> bool {
        self.0.as_ref().map(ProgressBar::finish_and_clear).is_some()
    }
}
