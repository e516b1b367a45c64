//! The build script: has Cargo rebuild the binary when a file that it embeds changes.

fn main() {
    println!("cargo::rerun-if-changed=rom-src");
    println!("cargo::rerun-if-changed=assets");
}
