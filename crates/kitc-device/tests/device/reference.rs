//! Generates the command reference in `docs/commands/`, and keeps it fresh.

use std::{collections::BTreeMap, env, fs, path::Path};

use kitc_device::{Command, Device, Evidence, Family, Firmware, Orientation, Param, Role, Wire};

const UPDATE: &str = "KITC_UPDATE_DOCS=1 cargo test -p kitc-device reference";

const PAGES: [(&str, Family); 6] = [
    ("edip128.md", Family::Edip128),
    ("edip240.md", Family::Edip240),
    ("edip320.md", Family::Edip320),
    ("ediptft.md", Family::Tft),
    ("kit129.md", Family::Kit),
    ("plug.md", Family::Plug),
];

#[test]
fn the_reference_is_fresh() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/commands");
    for (name, family) in PAGES {
        let models = Device::all()
            .iter()
            .filter(|device| device.family == family);
        let (path, page) = (
            folder.join(name),
            page(&models.copied().collect::<Vec<_>>()),
        );
        if env::var_os("KITC_UPDATE_DOCS").is_some() {
            fs::write(&path, &page).unwrap();
        }
        let stored = fs::read_to_string(&path)
            .unwrap_or_default()
            .replace('\r', "");
        assert!(
            stored == page,
            "docs/commands/{name} is stale; run {UPDATE}"
        );
    }
}

fn page(models: &[&Device]) -> String {
    let names: Vec<_> = models.iter().map(|device| device.name).collect();
    let mut lines = vec![
        format!("<!-- Generated from the command tables by `{UPDATE}`. -->\n"),
        format!("# Commands: {}\n", names.join(", ")),
        "[Commands](../commands.md) explains the notation and the status words.\n".to_owned(),
        "| Display | `x` | `y` | Terminal | Commands | Status unless noted |".to_owned(),
        "|---|---|---|---|---|---|".to_owned(),
    ];
    lines.extend(models.iter().map(|device| {
        let (x, y) = (device.screen.width - 1, device.screen.height - 1);
        let (terminal, count) = (device.terminal, device.commands().len());
        let status = device.commands_evidence;
        format!("| {device} | 0..{x} | 0..{y} | {terminal} | {count} | {status} |")
    }));
    let fullest = models.iter().max_by_key(|device| device.commands().len());
    let commands = fullest.expect("a family has a model").commands();
    for chapter in commands.chunk_by(|a, b| a.topic == b.topic) {
        lines.push(format!("\n## {}\n", chapter[0].topic.title()));
        lines.push("| Command | Does | Values | Notes |\n|---|---|---|---|".to_owned());
        lines.extend(chapter.iter().map(|command| {
            let (signature, does) = (command.signature(), command.description);
            let values = values(command, models);
            let notes = notes(models, |device| {
                let own = device.command(command.letters)?;
                Some((own.since, own.evidence))
            });
            format!("| `{signature}` | {does} | {values} | {notes} |")
        }));
    }
    lines.push(responses(models));
    lines.join("\n") + "\n"
}

fn responses(models: &[&Device]) -> String {
    let is_bare = models[0].family == Family::Kit;
    let rows = models[0].responses().map(|format| {
        let letter = char::from(format.letter);
        let is_fixed = format.fields.iter().all(|field| field.wire.is_number());
        let widths = format
            .fields
            .iter()
            .filter_map(|field| field.wire.number_width());
        let mut words = match letter {
            _ if is_bare => Vec::new(),
            'U' => vec!["ESC U L".to_owned()],
            _ if is_fixed => vec![format!("ESC {letter} {}", widths.sum::<usize>())],
            _ => vec![format!("ESC {letter} count")],
        };
        words.extend(format.fields.iter().map(Param::to_string));
        let values = format.fields.iter().map(|field| match field.wire {
            Wire::Word if matches!(field.role, Role::X | Role::Y) => (field.name, "16 bits".into()),
            _ => (field.name, allowed(field)),
        });
        let notes = notes(models, |device| {
            let own = device.responses().find(|own| own.letter == format.letter)?;
            Some((own.since, own.evidence))
        });
        let (bytes, cause) = (words.join(" "), format.description);
        format!("\n| `{bytes}` | {cause} | {} | {notes} |", grouped(values))
    });
    "\n## Responses\n\n| The display sends | Meaning | Values | Notes |\n|---|---|---|---|"
        .to_owned()
        + &String::from_iter(rows)
}

fn values(command: &Command, models: &[&Device]) -> String {
    let described = command.params.iter().enumerate().map(|(index, param)| {
        let same = |device: &&Device| device.command(command.letters)?.params.get(index);
        let agreed = models
            .iter()
            .filter_map(same)
            .all(|other| allowed(other) == allowed(param));
        (
            param.name,
            if agreed {
                allowed(param)
            } else {
                "within the terminal".to_owned()
            },
        )
    });
    grouped(described)
}

/// The parameters that have something to say, those that say the same together.
fn grouped<'a>(described: impl Iterator<Item = (&'a str, String)>) -> String {
    let described: Vec<_> = described.filter(|(_, text)| !text.is_empty()).collect();
    let groups = described.chunk_by(|a, b| a.1 == b.1).map(|group| {
        let names: Vec<_> = group.iter().map(|(name, _)| format!("`{name}`")).collect();
        format!("{}: {}", names.join(", "), group[0].1)
    });
    groups.collect::<Vec<_>>().join("<br>")
}

fn allowed(param: &Param) -> String {
    let range = param.range(Orientation::Landscape);
    let values = range.spans().iter().cloned().flatten();
    let is_obvious = matches!(param.role, Role::X | Role::Y)
        || range.spans() == [0..=255]
        || values.eq(param.meanings.iter().map(|meaning| meaning.value));
    let limits = match param.wire {
        Wire::Text { limit: Some(limit) } => format!("up to {limit} characters"),
        Wire::CountedBytes { most } => format!("1 to {most} bytes"),
        _ if is_obvious => String::new(),
        Wire::Word => format!("{range}, 16 bits"),
        Wire::Long => format!("{range}, 32 bits"),
        _ => param.spell(range),
    };
    match (limits.as_str(), param.explanation().as_str()) {
        (text, "") | ("", text) => text.to_owned(),
        (limits, note) => format!("{limits} ({note})"),
    }
}

/// What sets a command or a response apart, with the models unless it holds for all.
fn notes(
    models: &[&Device],
    listing: impl Fn(&Device) -> Option<(Option<Firmware>, Evidence)>,
) -> String {
    let mut notes: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for device in models {
        let mut note = |text: String| notes.entry(text).or_default().push(device.name);
        let Some((since, evidence)) = listing(device) else {
            note("absent".to_owned());
            continue;
        };
        if let Some(firmware) = since {
            note(format!("firmware {firmware}"));
        }
        if evidence != device.commands_evidence {
            note(evidence.to_string());
        }
    }
    let notes = notes.into_iter().map(|(note, names)| {
        if names.len() == models.len() {
            note
        } else {
            format!("{}: {note}", names.join(", "))
        }
    });
    notes.collect::<Vec<_>>().join("<br>")
}
