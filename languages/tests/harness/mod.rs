//! Compares a language's verdicts with those of an outside judge, on real files and damaged copies.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `LANGUAGES_ALL=1` | Takes every file, and not a sample |
//! | `LANGUAGES_COPIES=n` | Makes `n` damaged copies of each file |
//! | `LANGUAGES_SEED=n` | Damages them in other ways |
//! | `LANGUAGES_KEEP=folder` | Saves there the copies on which the verdicts differ |

mod damage;

use std::path::{Path, PathBuf};

use languages::{Language, with_large_stack};

/// What is wrong with a file, or `None` if it is valid.
pub type Verdict = Option<String>;

/// Gives a verdict for each file, in order. It gets many at once, since it may be slow to start.
pub type Judge = fn(&[PathBuf]) -> Vec<Verdict>;

/// So many real files, with their copies, go to the judge at once.
const BATCH: usize = 200;

/// The files under `folders` that have one of the `extensions`, in order. Links are left out.
pub fn files(folders: &[impl AsRef<Path>], extensions: &[&str]) -> Vec<PathBuf> {
    let mut pending: Vec<PathBuf> = folders.iter().map(|it| it.as_ref().to_owned()).collect();
    let mut found = Vec::new();
    while let Some(folder) = pending.pop() {
        let entries = std::fs::read_dir(&folder);
        for entry in entries.unwrap_or_else(|error| panic!("{}: {error}", folder.display())) {
            let (path, kind) = entry.and_then(|it| Ok((it.path(), it.file_type()?))).unwrap();
            let is_wanted = path.extension().is_some_and(|it| extensions.iter().any(|e| it == *e));
            if kind.is_dir() {
                pending.push(path);
            } else if kind.is_file() && is_wanted {
                found.push(path);
            }
        }
    }
    found.sort();
    found
}

/// Our verdict. It also asserts that the tree has every byte of the text, and no error if the
/// text is valid.
pub fn verdict<L: Language>(bytes: &[u8], name: &str) -> Verdict {
    let text = match L::decode(bytes) {
        Ok(text) => text,
        Err(error) => return Some(error.to_string()),
    };
    let verdict = L::check(&text).err().map(|error| error.render(&text, name));
    let (tree, errors) = L::tree(&text);
    let leaves = tree.root().descendants().filter(|node| node.is_token() || node.is_trivia());
    assert!(leaves.map(|leaf| leaf.text()).collect::<String>() == text, "{name}: bytes are lost");
    assert!(verdict.is_some() || errors.is_empty(), "{name}: only `tree` says {}", errors[0]);
    verdict
}

/// Asserts our verdicts on short texts.
pub fn assert_verdicts<L: Language>(valid: &[impl AsRef<[u8]>], invalid: &[impl AsRef<[u8]>]) {
    let ours = |bytes: &[u8]| verdict::<L>(bytes, &bytes.escape_ascii().to_string());
    let verdicts: Vec<Verdict> = cases(valid, invalid).map(|(bytes, _)| ours(bytes)).collect();
    assert_expected(valid, invalid, &verdicts);
}

/// Asserts that the judge, too, takes `valid` and refuses `invalid`.
pub fn assert_judge_agrees(
    judge: Judge,
    extension: &str,
    valid: &[impl AsRef<[u8]>],
    invalid: &[impl AsRef<[u8]>],
) {
    let folder = tempfile::tempdir().unwrap();
    let save = |(index, (bytes, _))| {
        let path = folder.path().join(format!("case{index}.{extension}"));
        std::fs::write(&path, bytes).unwrap();
        path
    };
    let paths: Vec<PathBuf> = cases(valid, invalid).enumerate().map(save).collect();
    assert_expected(valid, invalid, &judge(&paths));
}

/// Each text, and whether it is valid.
fn cases<'a>(
    valid: &'a [impl AsRef<[u8]>],
    invalid: &'a [impl AsRef<[u8]>],
) -> impl Iterator<Item = (&'a [u8], bool)> {
    valid.iter().map(|it| (it.as_ref(), true)).chain(invalid.iter().map(|it| (it.as_ref(), false)))
}

fn assert_expected(valid: &[impl AsRef<[u8]>], invalid: &[impl AsRef<[u8]>], verdicts: &[Verdict]) {
    assert_eq!(verdicts.len(), valid.len() + invalid.len());
    let wrong: Vec<String> = (cases(valid, invalid).zip(verdicts))
        .filter(|((_, is_valid), verdict)| *is_valid != verdict.is_none())
        .map(|((bytes, _), verdict)| format!("{}\n    {}", bytes.escape_ascii(), said(verdict)))
        .collect();
    assert!(wrong.is_empty(), "{} verdicts are wrong:\n{}", wrong.len(), wrong.join("\n"));
}

fn said(verdict: &Verdict) -> &str {
    verdict.as_deref().unwrap_or("valid")
}

/// A comparison with a judge.
pub struct Comparison {
    /// The real files.
    pub files: Vec<PathBuf>,
    /// How many of them to take by default. They are spread evenly.
    pub sample: usize,
    /// How many damaged copies to make of each by default.
    pub copies: usize,
    /// The judge.
    pub judge: Judge,
    /// Whether a disagreement is a known one, from the file's path, our verdict and the judge's.
    /// Those are counted apart, and fail no test.
    pub is_excused: fn(&Path, &Verdict, &Verdict) -> bool,
}

#[derive(Debug, Default)]
struct Counts {
    both_accept: usize,
    both_refuse: usize,
    excused: usize,
    disagree: usize,
}

impl Comparison {
    /// Prints each disagreement and the counts, and fails if a disagreement is not excused.
    pub fn run<L: Language>(&self) {
        assert!(self.files.len() >= self.sample, "only {} files are there", self.files.len());
        let count = if setting("ALL", 0) == 0 { self.sample } else { self.files.len() };
        let chosen: Vec<PathBuf> =
            (0..count).map(|index| self.files[index * self.files.len() / count].clone()).collect();
        let (mut real, mut damaged) = (Counts::default(), Counts::default());
        let mut random = fastrand::Rng::with_seed(setting("SEED", 0) as u64);
        with_large_stack(|| {
            for batch in chosen.chunks(BATCH) {
                self.compare::<L>(batch, &mut real);
                let folder = tempfile::tempdir().unwrap();
                let copies = self.damage::<L>(batch, folder.path(), &mut random);
                self.compare::<L>(&copies, &mut damaged);
            }
        });
        let bytes: u64 = chosen.iter().map(|file| file.metadata().unwrap().len()).sum();
        println!("{count} files of {bytes} bytes: {real:?}\ndamaged copies: {damaged:?}");
        assert_eq!((real.disagree, damaged.disagree), (0, 0), "the verdicts differ");
        assert!(real.both_accept > real.both_refuse, "the judge refuses most real files");
        assert!(damaged.both_refuse >= damaged.both_accept / 10, "the damage is too slight");
    }

    /// Writes damaged copies of `files` into `folder`. A copy's name ends with that of its file.
    fn damage<L: Language>(
        &self,
        files: &[PathBuf],
        folder: &Path,
        random: &mut fastrand::Rng,
    ) -> Vec<PathBuf> {
        let mut copies = Vec::new();
        for file in files {
            let Ok(text) = L::decode(&std::fs::read(file).unwrap()) else { continue };
            let tree = L::tree(&text).0;
            let tokens = tree.root().descendants().filter(|node| node.is_token());
            let tokens: Vec<_> =
                tokens.map(|it| it.span().range()).filter(|it| !it.is_empty()).collect();
            for _ in 0..if tokens.is_empty() { 0 } else { setting("COPIES", self.copies) } {
                let name = file.file_name().unwrap().display();
                let copy = folder.join(format!("copy{:012x}_{name}", random.u64(..1 << 48)));
                std::fs::write(&copy, damage::damaged(&text, &tokens, random)).unwrap();
                copies.push(copy);
            }
        }
        copies
    }

    fn compare<L: Language>(&self, files: &[PathBuf], counts: &mut Counts) {
        if files.is_empty() {
            return;
        }
        let verdicts = (self.judge)(files);
        assert_eq!(verdicts.len(), files.len(), "the judge gave too few verdicts or too many");
        for (file, theirs) in files.iter().zip(verdicts) {
            let ours = verdict::<L>(&std::fs::read(file).unwrap(), &file.display().to_string());
            match (&ours, &theirs) {
                (None, None) => counts.both_accept += 1,
                (Some(_), Some(_)) => counts.both_refuse += 1,
                _ if (self.is_excused)(file, &ours, &theirs) => counts.excused += 1,
                _ => {
                    counts.disagree += 1;
                    let (ours, theirs) = (said(&ours), said(&theirs));
                    println!("{}\nours: {ours}\ntheirs: {theirs}\n", file.display());
                    keep(file);
                }
            }
        }
    }
}

fn keep(file: &Path) {
    if let Some(folder) = std::env::var_os("LANGUAGES_KEEP") {
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::copy(file, Path::new(&folder).join(file.file_name().unwrap())).unwrap();
    }
}

fn setting(name: &str, default: usize) -> usize {
    let name = format!("LANGUAGES_{name}");
    std::env::var(&name)
        .map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} is no number")))
}
