//! Whatever the net reader accepts can be written, and reads back the same.
#![no_main]

use iccad15_io::{NetReader, NetRecord, NetWriter, ReadError};

fn read(bytes: &[u8]) -> Result<Vec<NetRecord>, ReadError> {
    NetReader::new("fuzz", bytes)?.collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match read(bytes) {
        Ok(records) => {
            let mut writer = NetWriter::new(Vec::new()).with_pin_names();
            records.iter().for_each(|record| writer.write(record).unwrap());
            assert_eq!(read(&writer.finish().unwrap()).unwrap(), records);
        }
        Err(error) => assert!(error.line().is_some() && !error.cause().contains(char::is_control)),
    }
});
