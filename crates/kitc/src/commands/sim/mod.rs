//! `kitc sim`

mod follow;

use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use kitc_device::EDIP240;
use kitc_link::Image;
use kitc_sim::{DisplayConfig, VirtualDisplay};

use self::follow::Follower;
use crate::endpoints::{EndpointArgs, SharedDisplay, read_memory};
use crate::failure::Failure;
use crate::host::port::parse_address;
use crate::host::terminal;
use crate::input::SourceArgs;
use crate::layout_file::layout_for_device;
use crate::web::{self, Editor, Session};

#[derive(clap::Args)]
pub struct Args {
    /// What the display holds; it is loaded again when it is saved [default: the only .kmc in this
    /// folder; with --device and a connection, nothing]
    #[arg(value_name = "SOURCE|IMAGE")]
    input: Option<PathBuf>,
    /// Keep the display's memory in this file, from one run to the next
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "input",
        requires = "device"
    )]
    memory: Option<PathBuf>,
    /// The port of the page on 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "PORT")]
    web_port: Option<u16>,
    /// Do not open the page in a browser
    #[arg(long)]
    no_open: bool,
    /// How the page opens a line of source, such as 'gvim +{line} {file}' [default: in VS Code]
    #[arg(long, value_name = "COMMAND")]
    editor: Option<Editor>,
    #[command(flatten)]
    endpoints: EndpointArgs,
    /// The RS-485 address that the display's pins select
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = parse_address)]
    address: u8,
    /// Switch the small protocol off, as a pin or solder strap does
    #[arg(long)]
    no_protocol: bool,
    /// Take uploads without storing them, as the write protection pin does
    #[arg(long)]
    write_protect: bool,
    /// Be busy for this long with each kilobyte of an upload
    #[arg(long, value_name = "MS", default_value_t = 0)]
    write_time: u16,
    #[command(flatten)]
    options: SourceArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    args.options
        .refuse_changes_to_image(args.input.as_deref())?;
    args.endpoints.check()?;
    let is_blank = args.input.is_none()
        && args.options.device.is_some()
        && (args.endpoints.any() || args.memory.is_some());
    let display = SharedDisplay::new(args.first_display(is_blank)?, args.memory.clone());
    let session = Session::new(display.clone(), &args.options, args.editor.clone());
    let mut follower = (!is_blank)
        .then(|| Follower::start(args, &session))
        .transpose()?;
    let url = web::serve(args.web_port.unwrap_or(0), session.clone())?;
    let show_page = || -> Result<(), Failure> {
        terminal::print(format!("Page: {url}\n"))?;
        if !args.no_open {
            web::open_browser(&url);
        }
        Ok(())
    };

    // A host must not meet a display before it is known which one that is.
    if let Some(follower) = follower.as_mut().filter(|_| !session.has_model()) {
        show_page()?;
        terminal::eprint("The display starts once that is mended; Ctrl-C ends the wait\n");
        while !session.has_model() {
            follower.load_next_change();
        }
        session.set_connections(args.endpoints.start(&display)?);
    } else {
        session.set_connections(args.endpoints.start(&display)?);
        show_page()?;
    }
    terminal::eprint(format!(
        "A virtual {} is running; Ctrl-C ends it\n",
        display.with(|display| display.config().device)
    ));

    let Some(mut follower) = follower else {
        session.tick()
    };
    let ticking = session.clone();
    thread::spawn(move || ticking.tick());
    loop {
        follower.load_next_change();
    }
}

impl Args {
    /// Unless it `is_blank`, it only holds the place of the one that the input will name.
    fn first_display(&self, is_blank: bool) -> Result<VirtualDisplay, Failure> {
        let device = self.options.device.unwrap_or(&EDIP240);
        let mut display = VirtualDisplay::new(self.config(DisplayConfig::new(device), None));
        if !is_blank {
            return Ok(display);
        }
        let beside = self.memory.as_deref().unwrap_or(Path::new(""));
        let layout = layout_for_device(device, &self.options.layout_choice(), beside)?;
        display.set_layout(&layout);
        if let Some(path) = &self.memory {
            display.load_dump(&read_memory(path, device, &layout)?);
        }
        Ok(display)
    }

    /// Unless the options say otherwise, the display is one that can run `image`.
    fn config(&self, usual: DisplayConfig, image: Option<&Image>) -> DisplayConfig {
        let options = &self.options;
        DisplayConfig {
            firmware: options.firmware.unwrap_or(usual.firmware),
            protocol: !self.no_protocol,
            address: self.address,
            write_protected: self.write_protect,
            write_time: Duration::from_millis(self.write_time.into()),
            extended_memory: options.extended_memory
                || image.is_some_and(Image::needs_extended_memory),
            slots: options
                .slots
                .or_else(|| image?.slots().ok())
                .unwrap_or(usual.slots),
            is_traced: true,
            ..usual
        }
    }
}
