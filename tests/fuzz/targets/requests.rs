//! The JSON that the workbench's page sends.

#![no_main]

libfuzzer_sys::fuzz_target!(|request: &[u8]| {
    fuzz::toolkit::work(|| {
        if let Ok(answer) = regex_grammar_study::page::answer(&String::from_utf8_lossy(request)) {
            let answer: serde_json::Value = serde_json::from_str(&answer).unwrap();
            let problems = answer["problems"].as_array().unwrap();
            let has_error = problems.iter().any(|it| it["severity"] == "error");
            assert!(has_error || !answer["data"].is_null(), "a failure with no message");
        }
    });
});
