//! No file makes the model reader panic, and a model that it accepts can be saved and read again.
#![no_main]

use fabo_fast::Model;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(model) = Model::from_json(bytes) {
        let json = model.to_json();
        assert_eq!(Model::from_json(json.as_bytes()).unwrap().to_json(), json);
    }
});
