pub fn launch(_: Vec<std::path::PathBuf>) -> Result<(), std::io::Error> {
    Ok(())
}
