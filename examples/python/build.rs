fn main() -> Result<(), lexgen_core::build::Error> {
    lexgen_core::build::process_dir("src")
}
