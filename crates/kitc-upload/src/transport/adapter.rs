//! What the system knows of its serial ports: their names, their users and their latency.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use serialport::SerialPortType;

/// A serial port of this computer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SerialPortInfo {
    pub name: String,
    pub usb: Option<UsbInfo>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsbInfo {
    pub vendor_id: u16,
    pub product_id: u16,
    /// The manufacturer, the product and the serial number, as far as the device gives them.
    pub description: String,
    pub serial_number: Option<String>,
}

impl fmt::Display for SerialPortInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.usb {
            None => f.write_str(&self.name),
            Some(usb) => write!(
                f,
                "{:<14} USB {:04x}:{:04x}  {}",
                self.name, usb.vendor_id, usb.product_id, usb.description
            ),
        }
    }
}

/// This computer's serial ports, those on USB first.
pub fn serial_ports() -> io::Result<Vec<SerialPortInfo>> {
    // serialport panics without this folder, which a container may lack.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Ok(Vec::new());
    }
    let mut ports: Vec<_> = serialport::available_ports()?
        .into_iter()
        // macOS lists each port twice; its `tty.` twin waits for a carrier.
        .filter(|port| !port.port_name.starts_with("/dev/tty."))
        .map(|port| SerialPortInfo {
            name: port.port_name,
            usb: usb_info(port.port_type),
        })
        .collect();
    ports.sort_by_key(|port| (port.usb.is_none(), port.name.len(), port.name.clone()));
    Ok(ports)
}

fn usb_info(port_type: SerialPortType) -> Option<UsbInfo> {
    let SerialPortType::UsbPort(usb) = port_type else {
        return None;
    };
    let names = [usb.manufacturer, usb.product, usb.serial_number.clone()];
    let description = names.into_iter().flatten().collect::<Vec<_>>().join(" ");
    Some(UsbInfo {
        vendor_id: usb.vid,
        product_id: usb.pid,
        description: description.replace(char::is_control, " "),
        serial_number: usb.serial_number,
    })
}

/// The port that is meant when none is given: the one that the source's `COMx` names, the one
/// whose USB name holds that of the source's `USB`, or the only one on USB.
pub fn choose_port<'a>(
    ports: &'a [SerialPortInfo],
    com: Option<u16>,
    usb_name: Option<&str>,
) -> Option<&'a SerialPortInfo> {
    let only = |fits: &dyn Fn(&SerialPortInfo) -> bool| {
        let mut fitting = ports.iter().filter(|port| fits(port));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let by_usb_name = |name: &str| {
        let name = name.to_lowercase();
        let holds_name = |usb: &UsbInfo| usb.description.to_lowercase().contains(&name);
        only(&|port| port.usb.as_ref().is_some_and(holds_name))
    };
    com.and_then(|number| only(&|port| port.name == format!("COM{number}")))
        .or_else(|| usb_name.and_then(by_usb_name))
        .or_else(|| only(&|port| port.usb.is_some()))
}

/// The listed port that `name` is, or is a link to.
pub(super) fn find(name: &str) -> Option<SerialPortInfo> {
    let is_it = |port: &SerialPortInfo| {
        port.name.eq_ignore_ascii_case(name) || leads_to(Path::new(name), Path::new(&port.name))
    };
    serial_ports().ok()?.into_iter().find(is_it)
}

fn leads_to(link: &Path, device: &Path) -> bool {
    let target = cfg!(unix).then(|| fs::canonicalize(link).ok()).flatten();
    target.is_some() && target == fs::canonicalize(device).ok()
}

/// A name that stays with the USB socket. Linux numbers its ports in the order in which they
/// appear, so two displays that restart at once could swap theirs.
pub(super) fn stable_name(name: &str) -> String {
    let links = fs::read_dir("/dev/serial/by-path").into_iter().flatten();
    let mut links = links.flatten().map(|entry| entry.path());
    let link = links.find(|link| leads_to(link, Path::new(name)));
    link.map_or_else(|| name.to_owned(), |link| link.display().to_string())
}

/// The programs that have the port open, as far as Linux shows them to this user.
pub(super) fn other_program(name: &str) -> Option<String> {
    let device = fs::canonicalize(name).ok()?;
    fs::read_dir("/proc").ok()?.flatten().find_map(|process| {
        let id: u32 = process.file_name().to_str()?.parse().ok()?;
        let files = fs::read_dir(process.path().join("fd")).ok()?.flatten();
        let files: Vec<_> = files.flat_map(|file| fs::read_link(file.path())).collect();
        // Whoever makes a pseudo-terminal holds it open without reading from it.
        let has_made_it = files.iter().any(|file| file.ends_with("ptmx"));
        if id == std::process::id() || has_made_it || !files.contains(&device) {
            return None;
        }
        let program = fs::read_to_string(process.path().join("comm")).ok()?;
        let program = program.replace(char::is_control, "");
        Some(format!("`{program}` (process {id})"))
    })
}

/// The file in which Linux has the time for which an FTDI adapter holds back short answers.
fn latency_file(name: &str) -> Option<PathBuf> {
    let device = fs::canonicalize(name).ok()?;
    let folder = Path::new("/sys/class/tty").join(device.file_name()?);
    Some(folder.join("device/latency_timer")).filter(|file| file.exists())
}

/// How the user can lower the latency of the adapter at this port.
pub fn latency_setting(name: &str) -> String {
    match latency_file(name) {
        Some(file) => format!("run `echo 1 | sudo tee {}`", file.display()),
        None if cfg!(windows) => "set Device Manager > Ports > Port Settings > Advanced > \
            Latency Timer to 1 ms"
            .to_owned(),
        None if cfg!(target_os = "linux") => "set the adapter's `latency_timer` to 1, or run \
            `setserial` with the port and `low_latency`"
            .to_owned(),
        None => "set the `LatencyTimer` of the adapter's driver to 1 ms, if it has one".to_owned(),
    }
}

/// An adapter's latency timer at 1 ms, until this is dropped.
pub(super) struct LowLatency {
    file: PathBuf,
    before: String,
}

impl LowLatency {
    /// `None` if the adapter has no timer, or this user may not set it.
    pub fn of(name: &str) -> Option<Self> {
        Self::set(latency_file(name)?)
    }

    fn set(file: PathBuf) -> Option<Self> {
        let before = fs::read_to_string(&file).ok()?;
        before.trim().parse().ok().filter(|&time: &u8| time > 1)?;
        fs::write(&file, "1").ok()?;
        Some(Self { file, before })
    }
}

impl Drop for LowLatency {
    fn drop(&mut self) {
        // An adapter that was unplugged has forgotten the setting anyway.
        let _ = fs::write(&self.file, &self.before);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn port(name: &str, usb: Option<&str>) -> SerialPortInfo {
        SerialPortInfo {
            name: name.into(),
            usb: usb.map(|description| UsbInfo {
                vendor_id: 0x0403,
                product_id: 0x6001,
                description: description.into(),
                serial_number: None,
            }),
        }
    }

    #[test]
    fn the_source_picks_among_ports_and_nothing_is_guessed() {
        let ports = [
            port("COM1", None),
            port("COM3", Some("FTDI FT232R")),
            port("COM4", Some("EA 9777-USB eDIP Programmer")),
        ];
        let chosen = |ports, com, usb| choose_port(ports, com, usb).map(|port| port.name.as_str());
        assert_eq!(chosen(&ports, Some(1), None), Some("COM1"));
        assert_eq!(chosen(&ports, None, Some("edip programmer")), Some("COM4"));
        assert_eq!(chosen(&ports, Some(9), Some("other")), None);
        assert_eq!(chosen(&ports, None, None), None);
        assert_eq!(chosen(&ports[..2], Some(9), Some("other")), Some("COM3"));
        assert_eq!(chosen(&ports[..1], None, None), None);
    }

    #[test]
    fn the_latency_timer_is_lowered_and_restored() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("latency_timer");
        assert!(LowLatency::set(file.clone()).is_none());
        fs::write(&file, "16\n").unwrap();
        let lowered = LowLatency::set(file.clone());
        assert_eq!(fs::read_to_string(&file).unwrap(), "1");
        drop(lowered);
        assert_eq!(fs::read_to_string(&file).unwrap(), "16\n");
    }
}
