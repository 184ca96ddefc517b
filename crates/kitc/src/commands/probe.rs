//! `kitc probe`

use std::io;
use std::path::{Path, PathBuf};

use kitc_compile::Transfer;
use kitc_device::Device;
use kitc_link::{Layout, SlotOrder, Status};
use kitc_upload::{Connection, Finding, Findings, Identity};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::console::explain;
use crate::host::port::PortArgs;
use crate::host::{files, interrupt, terminal};
use crate::layout_file::layout_text;

#[derive(clap::Args)]
pub struct Args {
    /// Replace what the display stores without asking
    #[arg(short, long)]
    yes: bool,
    /// Write what was found as a layout file, such as kitc-layout.toml
    #[arg(short, long, visible_alias = "layout", value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    port: PortArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let (mut connection, console) = args.port.connect_one(None, &Transfer::default())?;
    let display = connection.identity().clone();
    let findings = probe(&mut connection, args);
    console.close(connection, findings.is_err());
    let findings = findings?;
    terminal::eprint("The display now holds the probe: flash your project again\n");
    terminal::print(table(&display.version, &findings))?;
    let order = findings.order().ok_or(CliError::ProbeInconclusive)?;
    terminal::print(if order == SlotOrder::default() {
        "This display uses kitc's own slots. No option is needed.\n".to_owned()
    } else {
        format!(
            "This display's slots differ from kitc's. Give `kitc build` and `kitc flash` the option\n\n  --slots {order}\n"
        )
    })?;
    let wanted = args.output.as_deref().zip(display.device);
    wanted.map_or(Ok(()), |(path, device)| write_layout(path, device, order))
}

fn write_layout(path: &Path, device: &'static Device, order: SlotOrder) -> Result<(), Failure> {
    let mut layout = Layout::of(device).with_slots(&order);
    layout.displays = vec![(device, Status::Learnt)];
    let origin = format!(
        "kitc's layout for the {device}, with the slots that `kitc probe` found on a display."
    );
    files::write(path, layout_text(&layout, &origin).as_bytes())?;
    terminal::print(format_args!(
        "Wrote {}. Beside a source as {}, or given to --layout, it sets these slots.\n",
        path.display(),
        Layout::FILE_NAME
    ))
}

fn probe(connection: &mut Connection, args: &Args) -> Result<Findings, Failure> {
    let Identity {
        version, device, ..
    } = connection.identity().clone();
    if !device.is_some_and(|device| Layout::of(device).has_slots()) {
        return Err(CliError::NothingToProbe(&version).into());
    }
    if !args.yes && !is_confirmed() {
        return Err(CliError::NotConfirmed.into());
    }
    let mut trying = |kind| terminal::eprint(format!("Trying the {kind}s\n"));
    kitc_upload::probe(connection, &mut trying).map_err(|error| {
        explain(&error, device).help("the probe may have replaced your project: flash it again")
    })
}

fn is_confirmed() -> bool {
    terminal::eprint(
        "The probe replaces the display's fonts, pictures and macros, and kitc cannot read them back.\nGo on? [y/N] ",
    );
    let answer = interrupt::unless_requested(|| io::stdin().lines().next());
    answer
        .flatten()
        .and_then(Result::ok)
        .is_some_and(|answer| ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()))
}

fn table(version: &str, findings: &Findings) -> String {
    let row = |kind: &str, found: &str, ours: &str, remark: &str| {
        format!(
            "{}\n",
            format!("  {kind:<15}{found:>7}{ours:>6}  {remark}").trim_end()
        )
    };
    let mut text = format!(
        "Directory slots of {version}\n{}",
        row("kind", "display", "kitc", "")
    );
    for &(kind, finding) in &findings.0 {
        let ours = SlotOrder::default().slot_of(kind);
        let (found, remark) = match finding {
            Finding::In(slot) => (
                slot.to_string(),
                if Some(slot) == ours { "" } else { "differs" },
            ),
            Finding::Nowhere => ("-".to_owned(), "not found"),
            Finding::Absent => ("-".to_owned(), "not in this firmware"),
        };
        text += &row(
            kind.noun(),
            &found,
            &ours.map(|slot| slot.to_string()).unwrap_or_default(),
            remark,
        );
    }
    text
}
