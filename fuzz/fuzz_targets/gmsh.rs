#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| flipdist_fuzz::instance(bytes, fd_io::Format::Gmsh));
