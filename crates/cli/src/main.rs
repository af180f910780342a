//! The `tangentia` command.

fn main() {}
