//! Makes a lexer from each file in `specs`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lexgen_core::build::process_dir("specs")?;
    Ok(())
}
