//! A build script that always generates. On a large grammar with conflicts LALRPOP can go on for very
//! long, so it is given up on.

const SECONDS: u64 = 120;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    std::thread::spawn(|| {
        std::thread::sleep(std::time::Duration::from_secs(SECONDS));
        eprintln!("Error: no parser after {SECONDS} s");
        std::process::exit(1);
    });
    lalrpop::Configuration::new().use_cargo_dir_conventions().force_build(true).process()
}
