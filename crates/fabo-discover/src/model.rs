//! `init --model`: a search whose agents are all one language model, asked through `model.py`.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::bundle::Bundle;
use crate::disk::At;
use crate::folder::CONFIG;
use crate::process::MODEL_KEY;
use crate::text::toml_string;

/// Settings of the template, and what a small model on one machine needs in their place. With
/// these the longest prompt, the critic's, fits a context of 8,192 tokens.
const SETTINGS: [(&str, &str); 6] = [
    ("hypotheses = 8", "hypotheses = 2"),
    ("chains = 3", "chains = 1"),
    ("parallel = 8", "parallel = 1"),
    ("evidence_kib = 32", "evidence_kib = 4"),
    ("mode = \"files\"", "mode = \"text\""),
    ("\ntimeout_seconds = 1800", "\ntimeout_seconds = 3600"),
];

#[derive(clap::Args)]
#[group(id = "language-model", requires = "model")]
pub struct Model {
    /// Let this language model be every agent: its name on the Hugging Face hub, or its folder
    #[arg(long, value_name = "NAME", required = false)]
    model: String,
    /// Ask this OpenAI-compatible server for the model, with the key in $FABO_MODEL_KEY
    #[arg(long, requires = "context")]
    url: Option<String>,
    /// The size of the model's context [default: what a local model states]
    #[arg(long, value_name = "TOKENS", value_parser = clap::value_parser!(u32).range(1..))]
    context: Option<u32>,
    /// The longest reply [default: an eighth of the context, up to 4096]
    #[arg(long, value_name = "TOKENS", value_parser = clap::value_parser!(u32).range(1..))]
    max_tokens: Option<u32>,
}

impl Model {
    /// Adds the agent and its configuration to `files`, and says what is left for the user to do.
    pub fn set_up(self, template: &str, files: &mut Bundle) -> Result<String> {
        let mut name = self.model.trim().to_owned();
        ensure!(!name.is_empty(), "--model names no model");
        // An agent starts in a folder of its own.
        if self.url.is_none() && Path::new(&name).is_dir() {
            name = Path::new(&name).canonicalize().at(name.as_ref())?.display().to_string();
        }
        let mut command = vec!["python3".into(), "{folder}/model.py".into()];
        command.extend([format!("--model={name}"), "--seed={round}.{number}.{attempt}".into()]);
        command.extend(self.context.map(|tokens| format!("--context={tokens}")));
        command.extend(self.max_tokens.map(|tokens| format!("--max-tokens={tokens}")));
        if let Some(url) = &self.url {
            ensure!(
                !url.contains(['@', '?']),
                "--url is logged, so it may hold no password and no query: put the key in {MODEL_KEY}"
            );
            let is_web = url.starts_with("http://") || url.starts_with("https://");
            ensure!(is_web, "--url must begin with http:// or https://");
            command.push(format!("--url={url}"));
        }
        let command: Vec<_> = command.iter().map(|word| toml_string(word)).collect();
        let command = format!(
            "# `python3 model.py --help` lists its options. Arguments are logged, so a key belongs in\n\
             # ${MODEL_KEY}. For a model with a large context, raise the counts and evidence_kib.\n\
             command = [{}]",
            command.join(", ")
        );
        let config = SETTINGS.iter().fold(template.to_owned(), |text, (a, b)| text.replace(a, b));
        files.add(CONFIG, config.replace("command = []", &command));
        files.add("model.py", include_str!("../templates/model.py"));
        let packages = if self.url.is_some() { "openai" } else { "torch transformers" };
        Ok(format!("Install the runner with `python3 -m pip install {packages}`"))
    }
}
