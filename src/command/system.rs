//! What only a call into the system can tell.
#![allow(unsafe_code)]

/// Whether the run was started to outlive a `signal`, as by `nohup`.
#[cfg(unix)]
pub fn is_ignored(signal: i32) -> bool {
    let mut action = std::mem::MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: With no new action, the call only writes the present one. All zeros are a valid action too.
    unsafe {
        libc::sigaction(signal, std::ptr::null(), action.as_mut_ptr()) == 0
            && action.assume_init().sa_sigaction == libc::SIG_IGN
    }
}

/// Whether it has a console window all to itself, as after a double click. A shell would share it.
#[cfg(all(windows, feature = "workbench"))]
pub fn has_own_window() -> bool {
    let mut processes = [0; 2];
    // SAFETY: The call writes no more entries than it is told that there is room for.
    unsafe {
        windows_sys::Win32::System::Console::GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1
    }
}
