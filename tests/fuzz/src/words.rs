//! Damage by whole words, which gets past a parser more often than damage by bytes.

use fastrand::Rng;

/// Half of the time, replaces a few words by others of the same text. Gives the new size.
pub fn mutate(bytes: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut random = Rng::with_seed(seed.into());
    if size == 0 || random.bool() {
        return libfuzzer_sys::fuzzer_mutate(bytes, size, most);
    }
    let is_spaced = random.bool();
    let is_in_word =
        |it: &u8| if is_spaced { !it.is_ascii_whitespace() } else { it.is_ascii_alphanumeric() };
    let mut words = Vec::from_iter(bytes[..size].split_inclusive(|it| !is_in_word(it)));
    let [damaged, patch] = [(); 2].map(|()| {
        let start = random.usize(..words.len());
        start..words.len().min(start + random.choice([0, 1, 1, 1, 2, 3, 8]).unwrap())
    });
    words.splice(damaged, words[patch].to_vec());
    let text = words.concat();
    let size = text.len().min(most).min(bytes.len());
    bytes[..size].copy_from_slice(&text[..size]);
    size
}
