//! The jobs on the host, whose answers the board's must match.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut lines = String::new();
    firmware::run(&mut lines, || 0)?;
    print!("{lines}");
    Ok(())
}
