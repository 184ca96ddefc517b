fn main() -> Result<(), kitc::Error> {
    kitc::Build::new("../display/panel.kmc").driver().run()?;
    Ok(())
}
