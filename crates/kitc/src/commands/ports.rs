//! `kitc ports`

use kitc_upload::SerialPortInfo;
use serde_json::json;

use crate::failure::Failure;
use crate::host::{port, terminal};

#[derive(clap::Args)]
pub struct Args {
    /// Print one line of JSON for each port
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let ports = port::serial_ports()?;
    if ports.is_empty() {
        terminal::eprint("No serial port was found. `kitc sim --serial` makes a virtual one.\n");
    }
    ports.iter().try_for_each(|port| match args.json {
        true => terminal::print(format!("{}\n", record(port))),
        false => terminal::print(format!("{port}\n")),
    })
}

/// These fields are promised to users.
fn record(port: &SerialPortInfo) -> serde_json::Value {
    let usb = port.usb.as_ref();
    json!({
        "port": port.name,
        "vendor_id": usb.map(|usb| usb.vendor_id),
        "product_id": usb.map(|usb| usb.product_id),
        "description": usb.map(|usb| &usb.description),
        "serial_number": usb.and_then(|usb| usb.serial_number.as_ref()),
    })
}

#[cfg(test)]
mod tests {
    use kitc_upload::UsbInfo;

    use super::*;

    #[test]
    fn a_port_has_the_same_fields_with_and_without_usb() {
        let port = |usb| {
            record(&SerialPortInfo {
                name: "COM3".into(),
                usb,
            })
        };
        let usb = UsbInfo {
            vendor_id: 0x0403,
            product_id: 0x6001,
            description: "FTDI \"A\" 17".into(),
            serial_number: Some("17".into()),
        };
        assert_eq!(
            port(Some(usb)),
            json!({"port": "COM3", "vendor_id": 1027, "product_id": 24577, "description": "FTDI \"A\" 17", "serial_number": "17"})
        );
        assert_eq!(
            port(None),
            json!({"port": "COM3", "vendor_id": null, "product_id": null, "description": null, "serial_number": null})
        );
    }
}
