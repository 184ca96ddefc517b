//! The errors that concern no line of a source, each with its code, its text and its way out.
//!
//! The codes are promised to users, and `docs/diagnostics.md` lists them. A mistake on the command
//! line has the code `usage`, and its text stands beside the option: see `Failure::usage`. The
//! errors of a connection have their codes in `kitc-upload`.

use std::io;
use std::net::SocketAddr;
use std::path::Path;

use kitc_assets::AssetError;
use kitc_device::Device;
use kitc_link::{LayoutError, ReadError};

#[derive(Debug, thiserror::Error, miette::Diagnostic)]
pub enum CliError<'a> {
    #[error("cannot find {0}")]
    #[diagnostic(code("file-not-found"), help("check the name and the folder"))]
    FileNotFound(&'a Path),

    #[error("no file is named like {0}")]
    #[diagnostic(code("file-not-found"), help("each `?` stands for exactly one digit"))]
    SequenceNotFound(&'a Path),

    #[error("cannot read {0}: {1}")]
    #[diagnostic(code("file-unreadable"))]
    #[diagnostic(help("it must be an ordinary file that you may read"))]
    FileUnreadable(&'a Path, &'a io::Error),

    #[error("cannot write {0}: {1}")]
    #[diagnostic(code("file-unwritable"))]
    #[diagnostic(help("name a file in a folder that you may write to, on a disk with room"))]
    FileUnwritable(&'a Path, &'a io::Error),

    #[error("{0} is larger than the limit of {mib} MiB for such a file", mib = .1 >> 20)]
    #[diagnostic(code("limit-exceeded"), help("check that it is the right file"))]
    FileTooLarge(&'a Path, usize),

    #[error("the files of {0} exceed {mib} MiB together", mib = .1 >> 20)]
    #[diagnostic(code("limit-exceeded"), help("use fewer or smaller pictures"))]
    SequenceTooLarge(&'a Path, usize),

    #[error("{0}")]
    #[diagnostic(code("limit-exceeded"), help("use a smaller --scale"))]
    PreviewTooLarge(String),

    #[error("{0}: {1}")]
    #[diagnostic(code("limit-exceeded"), help("{}", _1.remedy))]
    AssetTooLarge(String, AssetError),

    #[error("{0}: {cause}", cause = .1.cause)]
    #[diagnostic(code("bad-asset"), help("{}", _1.remedy))]
    BadAsset(String, AssetError),

    #[error("{0} is not text in UTF-8, UTF-16 or Windows-1252 that can be written back unharmed")]
    #[diagnostic(
        code("encoding"),
        help("check that it is the right file, and save it as UTF-8")
    )]
    NotText(&'a Path),

    #[error("{0} {verb} not formatted", verb = if *.0 == 1 { "file is" } else { "files are" })]
    #[diagnostic(code("not-formatted"), help("run `kitc fmt` without --check"))]
    NotFormatted(usize),

    #[error("{0} is one of the project's own inputs")]
    #[diagnostic(code("unsafe-output"), help("choose another name for the output"))]
    OutputIsInput(&'a Path),

    #[error("{0} is not empty: it holds {1}")]
    #[diagnostic(code("output-exists"), help("name a new or empty folder"))]
    FolderNotEmpty(&'a Path, &'a Path),

    #[error("{0} exists, and `kitc export` did not write it")]
    #[diagnostic(code("output-exists"), help("give the driver a folder of its own"))]
    NotExported(&'a Path),

    #[error("{0} is a file")]
    #[diagnostic(code("output-exists"), help("name a new or empty folder"))]
    FolderIsFile(&'a Path),

    #[error("{0}: {1}")]
    #[diagnostic(code("bad-image"), help("{}", _1.fault.remedy()))]
    BadImage(&'a Path, &'a ReadError),

    #[error("{0} is a source, not an upload file")]
    #[diagnostic(code("bad-image"))]
    #[diagnostic(help("`kitc build` makes the .DF or .EEP file of it"))]
    SourceAsImage(&'a Path),

    #[error("{0} is built for the {1}, not for the {2}")]
    #[diagnostic(code("wrong-model"))]
    #[diagnostic(help("--device cannot change a built image; name its source"))]
    ImageForOtherModel(&'a Path, &'a Device, &'a Device),

    #[error("{0}: {1}")]
    #[diagnostic(code("bad-layout"))]
    #[diagnostic(help("{}", _1.remedy()))]
    BadLayout(&'a Path, LayoutError),

    #[error("{0} is not a layout for the {1}")]
    #[diagnostic(code("bad-layout"))]
    #[diagnostic(help("name a layout that was learnt for this display"))]
    LayoutForOtherModel(&'a Path, &'a Device),

    #[cfg(feature = "cli")]
    #[error("cannot learn a layout from {0}: {1}")]
    #[diagnostic(code("not-learnt"), help("{}", _1.remedy()))]
    NotLearnt(&'a Path, &'a kitc_learn::Cause),

    #[error("{0} builds, but not to the same bytes")]
    #[diagnostic(code("inexact"), help("`kitc diff IMAGE {_1}` shows what differs"))]
    RebuildDiffers(&'a Path, &'a str),

    #[error("{0} does not build: {2}")]
    #[diagnostic(code("inexact"), help("`kitc build {_1}` shows where"))]
    RebuildFails(&'a Path, &'a str, String),

    #[error("{0} stores no font, pattern or border")]
    #[diagnostic(code("empty-library"))]
    #[diagnostic(help("use the upload file of a project that includes the vendor's defaults"))]
    EmptyLibrary(&'a Path),

    #[error("cannot use {0} as a reference: {1}")]
    #[diagnostic(code("bad-picture"))]
    BadReference(&'a Path, String),

    #[error("the picture differs from {0}: {1}")]
    #[diagnostic(code("preview-differs"))]
    PreviewDiffers(&'a Path, String),

    #[error("there is no .scenario file in {0}")]
    #[diagnostic(code("no-scenario"))]
    #[diagnostic(help(
        "write one with a step a line, such as `expect text \"Ready\"`, or record one in `kitc sim`"
    ))]
    NoScenarios(&'a Path),

    #[error("there is no scenario `{1}` in {0}")]
    #[diagnostic(code("no-scenario"), help("the scenarios are {2}"))]
    NoSuchScenario(&'a Path, &'a str, String),

    #[error("{0} is no text, or not in the encoding that it is marked with")]
    #[diagnostic(code("encoding"), help("save it as UTF-8"))]
    ScenarioIsNoText(&'a Path),

    #[error("there is no macro {0} to run")]
    #[diagnostic(code("sim-undefined"))]
    NoSuchMacro(u8),

    #[error("{0}")]
    #[diagnostic(code("no-stream"))]
    NoStream(String),

    #[error("cannot serve the page on 127.0.0.1:{0}: {1}")]
    #[diagnostic(code("port-unusable"))]
    #[diagnostic(help("choose another --web-port, or leave it out for any free one"))]
    WebPortUnusable(u16, io::Error),

    #[error("cannot listen on {0}: {1}")]
    #[diagnostic(code("port-unusable"))]
    #[diagnostic(help("choose another port, or 127.0.0.1:0 for any free one"))]
    CannotListen(SocketAddr, io::Error),

    #[error("cannot make a pseudo-terminal: {0}")]
    #[diagnostic(code("port-unusable"), help("use --listen 127.0.0.1:0 instead"))]
    NoPseudoTerminal(&'a str),

    #[error("cannot list the serial ports: {0}")]
    #[diagnostic(code("port-unusable"), help("name the port with --port"))]
    PortsUnlisted(io::Error),

    #[error("this computer has no serial port")]
    #[diagnostic(code("port-not-found"))]
    #[diagnostic(help(
        "plug the adapter in, or name a port with --port; `kitc sim --serial` makes a virtual one"
    ))]
    NoSerialPort,

    #[error("it is not clear which port is meant")]
    #[diagnostic(code("port-not-chosen"), help("name one of these with --port:"))]
    PortNotChosen,

    #[error("{0} is not the intact memory of a virtual {1}")]
    #[diagnostic(code("bad-image"))]
    #[diagnostic(help("name a new file, or delete this one to start with a blank memory"))]
    BadMemory(&'a Path, &'a Device),

    #[error("the project is for the {0}, and the display is {1}")]
    #[diagnostic(code("wrong-model"))]
    #[diagnostic(help("check the port, or play a source on this display with `--device`"))]
    ProjectForOtherModel(&'a Device, &'a str),

    #[error("there is nothing to probe on `{0}`")]
    #[diagnostic(code("wrong-model"))]
    #[diagnostic(help("only the eDIPTFT displays have directory slots"))]
    NothingToProbe(&'a str),

    #[error("the display was left as it is")]
    #[diagnostic(code("not-confirmed"), help("answer `y`, or give --yes"))]
    NotConfirmed,

    #[error("not every kind was found in a slot of its own")]
    #[diagnostic(code("probe-inconclusive"))]
    #[diagnostic(help(
        "this display's memory is laid out otherwise than kitc infers; please report the table above"
    ))]
    ProbeInconclusive,

    #[error("there is no home folder")]
    #[diagnostic(code("file-unwritable"))]
    NoHomeFolder,
}
