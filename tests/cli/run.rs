//! `kitc run` against a virtual display.

use std::fs::File;
use std::io::{ErrorKind, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Child;
use std::time::{Duration, Instant};

use kitc_device::{Device, EDIP240};
use kitc_link::UploadFile;
use kitc_sim::{DisplayConfig, Machine, Point, TouchKind, VirtualDisplay};

use crate::sandbox::Sandbox;
use crate::streams::{EXAMPLES, flashed, playable};

const PATIENCE: Duration = Duration::from_secs(60);
const KEYS: &str = "eDIP240-7 \"Keys\"\nPowerOnMacro:\n#TC 0\n#AT 0,0,40,20,1,0,\"\"\n#AT 50,0,90,20,81,0,\"\"\nTouchMacro: 1\n#RS 0,50,9,59\n#SB \"hi\"\n";

/// A running `kitc run`, whose output goes to the files `out` and `err`.
struct Running<'s> {
    sandbox: &'s Sandbox,
    child: Child,
}

impl<'s> Running<'s> {
    fn start(sandbox: &'s Sandbox, port: &str, options: &[&str]) -> Self {
        let mut command = sandbox.command(&[&["run", "--port", port], options].concat());
        let [out, err] = ["../out", "../err"].map(|name| File::create(sandbox.path(name)).unwrap());
        let child = command.stdout(out).stderr(err).spawn().unwrap();
        Self { sandbox, child }
    }

    fn stderr(&self) -> String {
        self.sandbox.text("../err")
    }

    /// Twice at once, as `timeout` does.
    #[cfg(unix)]
    fn interrupt(&self) {
        let command = format!("kill -INT {0}; kill -INT {0}; true", self.child.id());
        let status = std::process::Command::new("sh")
            .args(["-c", &command])
            .status();
        assert!(status.unwrap().success());
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        self.child.wait().unwrap();
    }
}

/// `kitc run` on a display that the test can see and touch. Its clock stands still.
struct Bench<'s> {
    kitc: Running<'s>,
    display: VirtualDisplay,
    listener: TcpListener,
    stream: Option<TcpStream>,
}

impl<'s> Bench<'s> {
    fn start(sandbox: &'s Sandbox, device: &'static Device, options: &[&str]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        let port = format!("tcp://{}", listener.local_addr().unwrap());
        Self {
            kitc: Running::start(sandbox, &port, options),
            display: VirtualDisplay::new(DisplayConfig::new(device)),
            listener,
            stream: None,
        }
    }

    /// Serves kitc until the condition holds.
    #[track_caller]
    fn until(&mut self, mut holds: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !holds(self) {
            assert!(start.elapsed() < PATIENCE, "{}", self.kitc.stderr());
            self.serve();
        }
    }

    /// Until kitc has been silent for a moment.
    fn serve(&mut self) {
        if let Ok((stream, _)) = self.listener.accept() {
            stream.set_nonblocking(false).unwrap();
            stream.set_nodelay(true).unwrap();
            stream
                .set_read_timeout(Some(Duration::from_millis(10)))
                .unwrap();
            self.stream = Some(stream);
        }
        let Some(stream) = &mut self.stream else {
            return std::thread::sleep(Duration::from_millis(10));
        };
        let mut buffer = [0; 4096];
        loop {
            self.display.advance(Duration::ZERO);
            let _ = stream.write_all(&self.display.take_output());
            match stream.read(&mut buffer) {
                Ok(count @ 1..) => self.display.receive(&buffer[..count]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    }

    #[track_caller]
    fn until_it_shows(&mut self, expected: &Machine) {
        let screen = expected.screen();
        self.until(|bench| bench.display.machine().screen() == screen);
    }

    #[track_caller]
    fn until_it_says(&mut self, text: &str) {
        self.until(|bench| bench.kitc.stderr().contains(text));
    }

    fn status(&mut self) -> Option<i32> {
        self.until(|bench| bench.kitc.child.try_wait().unwrap().is_some());
        self.kitc.child.wait().unwrap().code()
    }
}

#[test]
fn each_example_plays_and_answers_a_touch_with_its_memory_unchanged() {
    for (folder, device) in EXAMPLES {
        let sandbox = playable(folder);
        let mut stored = flashed(&sandbox);
        let mut bench = Bench::start(&sandbox, device, &[]);
        let memory = bench.display.dump();
        bench.until_it_shows(&stored);

        let leads_on = |point: &Point| {
            let mut after = stored.clone();
            after.tap(*point);
            after.touch_areas().len() != stored.touch_areas().len()
        };
        let keys = stored
            .touch_areas()
            .into_iter()
            .filter(|area| matches!(area.kind, TouchKind::Key { .. } | TouchKind::Switch { .. }));
        let point = keys.map(|area| area.rect.centre()).find(leads_on).unwrap();
        stored.touch_down(point);
        bench.display.machine_mut().touch_down(point);
        bench.until_it_shows(&stored);
        stored.touch_up();
        bench.display.machine_mut().touch_up();
        bench.until_it_shows(&stored);

        assert!(bench.display.dump() == memory, "{folder}");
        let said = bench.kitc.stderr();
        assert!(
            !said.contains("provisional") && !said.contains("custom-font"),
            "{said}"
        );
        #[cfg(unix)]
        {
            bench.kitc.interrupt();
            assert_eq!(bench.status(), Some(0), "{}", bench.kitc.stderr());
        }
    }
}

#[cfg(unix)]
#[test]
fn it_plays_over_a_pseudo_terminal_until_ctrl_c() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.kmc",
        "eDIP240-7 \"t\"\nPowerOnMacro:\n#MG 1,1\nMacro: 1\n#SV\n",
    );
    let sim = crate::flash::Sim::start(&sandbox, "eDIP240-7", &["--serial"], &[]);
    let mut kitc = Running::start(&sandbox, &sim.port, &[]);
    let start = Instant::now();
    while !sandbox
        .text("../out")
        .starts_with("answer V \"EA eDIP240-7")
    {
        assert!(start.elapsed() < PATIENCE, "{}", kitc.stderr());
        std::thread::sleep(Duration::from_millis(20));
    }
    kitc.interrupt();
    assert_eq!(kitc.child.wait().unwrap().code(), Some(0));
}

#[test]
fn an_image_plays_and_what_no_macro_answers_goes_to_standard_output() {
    let sandbox = Sandbox::new();
    let stored = flashed(sandbox.write("keys.kmc", KEYS));
    let mut bench = Bench::start(&sandbox, &EDIP240, &["built"]);
    bench.until_it_shows(&stored);
    bench.display.machine_mut().tap(Point::new(60, 10));
    bench.display.machine_mut().tap(Point::new(10, 10));
    bench.until(|_| sandbox.text("../out") == "touch 81\nbytes \"hi\"\n");
    assert!(
        !bench.kitc.stderr().contains("warning"),
        "{}",
        bench.kitc.stderr()
    );
}

#[test]
fn a_display_that_holds_a_project_draws_a_warning() {
    let sandbox = Sandbox::new();
    flashed(sandbox.write("keys.kmc", KEYS));
    let mut bench = Bench::start(&sandbox, &EDIP240, &[]);
    bench.display.load(
        &UploadFile::parse(sandbox.read("built"))
            .unwrap()
            .image()
            .unwrap(),
    );
    bench.until_it_says("warning[stored-macros]");
}

#[test]
fn watching_waits_for_a_good_build_replays_on_save_and_outlives_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.kmc",
        "eDIP240-7 \"t\"\nPowerOnMacro:\n#TC 0\n#@\nInclude <body.kmi>\n",
    );
    let mut bench = Bench::start(&sandbox, &EDIP240, &["--watch"]);
    bench.until_it_says("Waiting for a change");
    // The second leaves out the settings of the first, which must not linger.
    for body in [
        "#GZ 5,5\n#GV 3\n#AT 0,0,30,20,1,0,\"\"\n#GD 0,0,99,99\n",
        "#GD 9,0,99,50\n",
    ] {
        let stored = flashed(sandbox.write("body.kmi", body));
        bench.until_it_shows(&stored);
        assert_eq!(bench.display.machine().touch_areas(), stored.touch_areas());
    }
    let shown = bench.display.machine().clone();
    sandbox.write("body.kmi", "#GD 1\n");
    bench.until_it_says("The last good build keeps playing");
    assert!(bench.display.machine().screen() == shown.screen());
    bench.until_it_shows(&flashed(sandbox.write("body.kmi", "#RS 3,3,30,30\n")));
    assert_eq!(bench.kitc.stderr().matches("#@ is left out").count(), 1);
}

#[test]
fn a_wrong_display_a_broken_source_and_a_lost_connection_are_failures() {
    let sandbox = Sandbox::new();
    sandbox.write("keys.kmc", KEYS);
    let mut bench = Bench::start(&sandbox, &kitc_device::EDIP320, &[]);
    assert_eq!(bench.status(), Some(1));
    assert!(
        bench
            .kitc
            .stderr()
            .contains("the project is for the eDIP240-7")
    );

    let mut bench = Bench::start(&sandbox, &EDIP240, &[]);
    bench.until_it_says("Playing");
    bench.stream = None;
    assert_eq!(bench.status(), Some(1));

    sandbox.write("keys.kmc", "eDIP240-7 \"t\"\nMacro: 1\n#GD 1\n");
    assert_eq!(Bench::start(&sandbox, &EDIP240, &[]).status(), Some(1));
}
