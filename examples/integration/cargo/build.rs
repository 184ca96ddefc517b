fn main() -> Result<(), kitc::Error> {
    kitc::Build::new("../display/panel.kmc").run()?;
    Ok(())
}
