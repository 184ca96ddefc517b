//! The server with a client that is not ours, set up by the lines in the manual.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::sandbox::{Run, Sandbox, repository};

#[test]
#[ignore = "needs Neovim"]
fn neovim_edits_a_windows_1252_project() {
    let sandbox = Sandbox::new();
    let manual = fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    let [new, old] = [1, 2].map(|index| {
        let rest = manual.split("```lua").nth(index).unwrap();
        rest.split("```").next().unwrap()
    });
    let setup = format!("if vim.fn.has('nvim-0.11') == 1 then {new} else {old} end");
    let main = b"eDIP240-7 \"t\"\r\nInclude <default_constant.kmi>\r\nInclude <names.kmi>\r\n\
        PowerOnMacro:\r\n#SB \"5 \x80 f\xFCr\",Gr\xF6\xDFe\r\n#MN Strat\r\nMacro: Start\r\n#GP XMAX,0\r\n";
    sandbox
        .write("../init.lua", setup)
        .write("../test.lua", include_str!("neovim.lua"))
        .write("main.kmc", main)
        .write(
            "names.kmi",
            b"Start = 1 ; \x84Gr\xFC\xDFe\x93\r\nGr\xF6\xDFe = 2\r\n",
        );

    let programs = Path::new(env!("CARGO_BIN_EXE_kitc"))
        .parent()
        .unwrap()
        .to_owned();
    let inherited = env::var_os("PATH").unwrap();
    let path = env::join_paths([programs].into_iter().chain(env::split_paths(&inherited))).unwrap();
    let mut neovim = Command::new("nvim");
    neovim
        .args([
            "--headless",
            "-n",
            "-u",
            "../init.lua",
            "main.kmc",
            "-c",
            "luafile ../test.lua",
        ])
        .current_dir(sandbox.path(""))
        .env_clear()
        .envs([("PATH", path), ("HOME", sandbox.path("../home").into())])
        .stdin(Stdio::null());
    Run::of(&mut neovim).succeeds();

    let holds = |name, part: &[u8]| sandbox.read(name).windows(part.len()).any(|it| it == part);
    assert!(holds(
        "main.kmc",
        b"\r\n    #SB \"5 \x80 f\xFCr\", H\xF6he\r\n    #MN Start\r\n"
    ));
    assert_eq!(
        sandbox.read("names.kmi"),
        b"Start = 1 ; \x84Gr\xFC\xDFe\x93\r\nH\xF6he = 2\r\n"
    );
    sandbox.kitc(&["check", "--deny-warnings"]).succeeds();
}
