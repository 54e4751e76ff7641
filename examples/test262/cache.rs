//! Remembers which bytecode passed on which VM. Starting the VM is most of a test's time, and
//! most changes to the compiler leave most tests' bytecode alone. Failures always run again.

use std::{collections::HashMap, fs, path::PathBuf, sync::Mutex};

use anyhow::Result;
use sha1::{Digest, Sha1};

use crate::{
    suite::Test,
    support::vm::{self, Vm},
};

pub struct PassCache {
    path: PathBuf,
    /// A hash that has taken in the VM's executable.
    vm_hash: Sha1,
    /// By test, a digest of the VM, source and bytecode of its last pass.
    passed: Mutex<HashMap<String, Vec<u8>>>,
    is_trusted: bool,
}

impl PassCache {
    pub fn open(vm: &Vm, is_trusted: bool) -> Result<Self> {
        let path = vm::cache_folder("test262")?.join(format!("passed-{}.json", vm.target));
        let passed = fs::read(&path).ok().and_then(|json| serde_json::from_slice(&json).ok());
        let vm_hash = Sha1::new_with_prefix(fs::read(&vm.path)?);
        Ok(Self { path, vm_hash, passed: Mutex::new(passed.unwrap_or_default()), is_trusted })
    }

    /// Calls `run`, unless this very bytecode has passed `test` on this VM before.
    pub fn unless_passed<E>(
        &self,
        test: &Test,
        bytecode: &[u8],
        run: impl FnOnce() -> Result<(), E>,
    ) -> Result<(), E> {
        let hash = self.vm_hash.clone().chain_update(&test.source).chain_update(bytecode);
        let digest = hash.finalize().to_vec();
        let last_pass = self.passed.lock().unwrap().remove(&test.name);
        if !self.is_trusted || last_pass.as_ref() != Some(&digest) {
            run()?;
        }
        self.passed.lock().unwrap().insert(test.name.clone(), digest);
        Ok(())
    }

    pub fn save(&self) -> Result<()> {
        Ok(fs::write(&self.path, serde_json::to_vec(&*self.passed.lock().unwrap())?)?)
    }
}
