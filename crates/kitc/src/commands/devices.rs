//! `kitc devices`

use kitc_device::{Command, Device, Evidence, Kind};
use kitc_link::{Layout, SlotOrder, Status};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::host::terminal;
use crate::options::parse_device;

#[derive(clap::Args)]
pub struct Args {
    /// A display's name or order code, to see its limits and commands
    #[arg(value_parser = parse_device)]
    name: Option<&'static Device>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

const LEGEND: &str = "\
confirmed    output of the vendor's compiler shows it
documented   the vendor's datasheet states it
inferred     taken from a related display, or reasoned
provisional  unknown: a stand-in for simulation and size checks
None of this has been tried on a real display.
";

pub fn run(args: &Args) -> Result<(), Failure> {
    terminal::print(match (args.name, args.json) {
        (None, false) => format!("{}\n{LEGEND}", overview()),
        (Some(device), false) => format!("{}\n{}{LEGEND}", facts(device), commands(device)),
        (None, true) => {
            let all: Value = Device::all().iter().copied().map(device_json).collect();
            format!("{all:#}\n")
        }
        (Some(device), true) => {
            let mut record = device_json(device);
            record["commands"] = device.commands().iter().map(command_json).collect();
            format!("{record:#}\n")
        }
    })
}

fn overview() -> String {
    let head = ["Display", "Screen", "Memory", "Commands", "Memory layout"].map(String::from);
    let rows = Device::all().iter().map(|device| {
        let memory = match device.memory_evidence {
            Evidence::Documented => kilobytes(device.memory),
            _ => memory(device),
        };
        [
            device.name.to_owned(),
            screen(device),
            memory,
            device.commands_evidence.to_string(),
            format!("{} (.{})", layout_status(device), device.extension()),
        ]
    });
    columns("", std::iter::once(head).chain(rows))
}

fn facts(device: &Device) -> String {
    let rates: Vec<_> = device.baud_rates.iter().map(u32::to_string).collect();
    let protocol = device.packet_size.map_or_else(
        || "a plain stream with RTS/CTS".to_owned(),
        |size| format!("packets of up to {size} bytes"),
    );
    let commands = format!(
        "{}, {} unless noted",
        device.commands().len(),
        device.commands_evidence
    );
    let facts = [
        ("Screen", screen(device)),
        ("Terminal", format!("{} characters", device.terminal)),
        ("Memory", memory(device)),
        ("Memory layout", layout(device)),
        ("Protocol", protocol),
        ("Baud rates", rates.join(", ")),
        ("Commands", commands),
    ];
    let facts = columns("  ", facts.map(|(name, fact)| [name.to_owned(), fact]));
    let head = ["Stores", "Numbers", "Pages", "Place in memory"].map(String::from);
    let stores = device.kinds().map(|kind| {
        let numbers = device.numbers(kind).filter(|_| !kind.is_system_macro());
        [
            kind.directive().to_owned(),
            numbers.map_or_else(String::new, |n| format!("{}..{}", n.start(), n.end())),
            device.pages_of(kind).to_string(),
            place_status(device, kind),
        ]
    });
    let stores = columns("  ", std::iter::once(head).chain(stores));
    format!("{device}\n{facts}\n{stores}")
}

fn commands(device: &Device) -> String {
    let rows = |command: &Command| {
        let since = command.since.map(|version| format!("firmware {version}"));
        let status =
            (command.evidence != device.commands_evidence).then(|| command.evidence.to_string());
        let notes: Vec<_> = since.into_iter().chain(status).collect();
        let mut description = command.description.to_owned();
        if !notes.is_empty() {
            description += &format!(" [{}]", notes.join(", "));
        }
        let params = command
            .params
            .iter()
            .filter(|param| !param.meanings.is_empty());
        let meanings = params.map(|param| {
            [
                String::new(),
                format!("  {}: {}", param.name, param.explanation()),
            ]
        });
        std::iter::once([command.signature(), description])
            .chain(meanings)
            .collect::<Vec<_>>()
    };
    let chapters = device.commands().chunk_by(|a, b| a.topic == b.topic);
    let chapters = chapters.filter_map(|chapter| {
        let title = chapter.first()?.topic.title();
        Some(format!(
            "{title}\n{}\n",
            columns("  ", chapter.iter().flat_map(rows))
        ))
    });
    chapters.collect()
}

fn screen(device: &Device) -> String {
    let colours = if device.is_colour() {
        "colour"
    } else {
        "monochrome"
    };
    format!("{} {colours}", device.screen)
}

fn kilobytes(bytes: u32) -> String {
    format!("{} kB", bytes / 1024)
}

fn memory(device: &Device) -> String {
    let size = format!("{} ({})", kilobytes(device.memory), device.memory_evidence);
    match device.extended_memory {
        Some(most) => format!("{size}; up to {} with a memory extension", kilobytes(most)),
        None => size,
    }
}

fn status(device: &Device) -> Status {
    let status = Layout::of(device).status(device);
    status.unwrap_or(Status::Provisional)
}

/// Vendor files confirm only some of a colour display's directory slots.
fn layout_status(device: &Device) -> &'static str {
    match status(device) {
        Status::Confirmed if device.is_colour() => "partly confirmed",
        status => status.word(),
    }
}

fn layout(device: &Device) -> String {
    let model = match device.layout {
        kitc_device::Layout::Eep => &kitc_device::EDIP240,
        kitc_device::Layout::Df => &kitc_device::EDIPTFT43,
    };
    let (known, status) = (status(device), layout_status(device));
    let file = Layout::of(device).file_name(device, "NAME");
    match known {
        Status::Provisional => {
            format!(
                "{status}: the {model}'s stands in; builds {file} until `kitc learn` finds its own"
            )
        }
        Status::Inferred => format!("{status} from the {model}'s; builds {file}"),
        _ => format!("{status}; builds {file}"),
    }
}

/// How well it is known where the display looks for objects of this kind.
fn place_status(device: &Device, kind: Kind) -> String {
    let slot = SlotOrder::basis(kind).filter(|_| Layout::of(device).has_slots());
    match slot {
        None | Some(kitc_link::Basis::Confirmed) => status(device).to_string(),
        Some(basis) => basis.to_string(),
    }
}

/// Rows with their cells aligned.
fn columns<const N: usize>(indent: &str, rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = rows.into_iter().collect();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let lines = rows.iter().map(|row| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:width$}"));
        format!(
            "{indent}{}\n",
            cells.collect::<Vec<_>>().join("  ").trim_end()
        )
    });
    lines.collect()
}

fn device_json(device: &Device) -> Value {
    let stores = device.kinds().map(|kind| {
        let numbers = device.numbers(kind).filter(|_| !kind.is_system_macro());
        json!({
            "kind": kind.noun(),
            "first": numbers.as_ref().map(|numbers| numbers.start()),
            "last": numbers.as_ref().map(|numbers| numbers.end()),
            "pages": device.pages_of(kind),
            "status": place_status(device, kind),
        })
    });
    json!({
        "name": device.name,
        "width": device.screen.width,
        "height": device.screen.height,
        "colour": device.is_colour(),
        "memory": device.memory,
        "extended_memory": device.extended_memory,
        "packet_size": device.packet_size,
        "baud_rates": device.baud_rates,
        "extension": device.extension(),
        "status": {
            "commands": device.commands_evidence.word(),
            "memory": device.memory_evidence.word(),
            "layout": layout_status(device),
        },
        "stores": stores.collect::<Value>(),
    })
}

fn command_json(command: &Command) -> Value {
    json!({
        "letters": command.letters,
        "signature": command.signature(),
        "description": command.description,
        "firmware": command.since.map(|version| version.to_string()),
        "status": command.evidence.word(),
    })
}
