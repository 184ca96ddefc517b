//! `kitc sim`

use std::path::PathBuf;

use kitc_link::Image;
use kitc_sim::{DisplayConfig, VirtualDisplay};

use crate::endpoints::{EndpointArgs, SharedDisplay, read_memory};
use crate::failure::Failure;
use crate::host::port::parse_address;
use crate::host::terminal;
use crate::input::SourceArgs;

#[derive(clap::Args)]
pub struct Args {
    /// What the display holds at first [default: the only .kmc in this folder; with --device and
    /// a connection, nothing]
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
    #[command(flatten)]
    endpoints: EndpointArgs,
    /// Understand only this baud rate on the pseudo-terminal [default: any]
    #[arg(long, value_name = "RATE", requires = "serial")]
    baud: Option<u32>,
    /// The RS-485 address that the display's pins select
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = parse_address)]
    address: u8,
    /// Switch the small protocol off, as the pin DPROT does
    #[arg(long)]
    no_protocol: bool,
    /// Take uploads without storing them, as the write protection pin does
    #[arg(long)]
    write_protect: bool,
    #[command(flatten)]
    options: SourceArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    if !args.endpoints.any() {
        return Err(Failure::usage("the virtual display needs a connection")
            .help("give --serial or --listen 127.0.0.1:0"));
    }
    let display = SharedDisplay::new(args.display()?, args.memory.clone());
    args.endpoints.start(&display)?;
    terminal::eprint(format!(
        "A virtual {} is running; Ctrl-C ends it\n",
        display.with(|display| display.config().device)
    ));
    display.tick(|display| {
        for report in display.machine_mut().take_reports() {
            terminal::eprint(format!("warning: {report}\n"));
        }
    })
}

impl Args {
    fn display(&self) -> Result<VirtualDisplay, Failure> {
        if let Some(device) = self
            .options
            .device
            .filter(|_| self.input.is_none() && self.endpoints.any())
        {
            let mut display = VirtualDisplay::new(self.config(DisplayConfig::new(device), None));
            if let Some(path) = &self.memory {
                display.load_dump(&read_memory(path, device)?);
            }
            return Ok(display);
        }
        let image = self.options.input(self.input.as_deref())?.image()?;
        let mut display =
            VirtualDisplay::new(self.config(DisplayConfig::new(image.device()), Some(&image)));
        display.load(&image);
        Ok(display)
    }

    /// Unless the options say otherwise, the display is one that can run `image`.
    fn config(&self, usual: DisplayConfig, image: Option<&Image>) -> DisplayConfig {
        let options = &self.options;
        DisplayConfig {
            firmware: options.firmware.unwrap_or(usual.firmware),
            protocol: !self.no_protocol,
            baud: self.baud,
            address: self.address,
            write_protected: self.write_protect,
            extended_memory: options.extended_memory
                || image.is_some_and(Image::needs_extended_memory),
            slots: options
                .slots
                .or_else(|| image?.slots().ok())
                .unwrap_or(usual.slots),
            ..usual
        }
    }
}
