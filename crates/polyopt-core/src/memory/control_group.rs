//! The memory limit of the process's own control group, in either version of Linux's interface.

use std::path::{Component, Path, PathBuf};

use super::number_after;

/// Gives the text of a file.
type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// A tree of groups that may limit memory.
struct Hierarchy {
    file_system: &'static str,
    /// The controller that it must have. The second version lists none.
    controller: &'static str,
    usual_place: &'static str,
    /// Past `memory.high` a process is throttled until it all but stops.
    limits: &'static [&'static str],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        file_system: "cgroup2",
        controller: "",
        usual_place: "/sys/fs/cgroup",
        limits: &["memory.max", "memory.high"],
    },
    Hierarchy {
        file_system: "cgroup",
        controller: "memory",
        usual_place: "/sys/fs/cgroup/memory",
        limits: &["memory.limit_in_bytes"],
    },
];

/// The least limit on the group and on those above it, all of which hold.
pub(super) fn memory_limit(read: Files<'_>) -> Option<usize> {
    let [groups, mounts] = ["/proc/self/cgroup", "/proc/self/mountinfo"]
        .map(|path| read(Path::new(path)).unwrap_or_default());
    let limit = |hierarchy: &Hierarchy| {
        let folders = hierarchy.folders(&groups, &mounts);
        let files =
            folders.iter().flat_map(|folder| hierarchy.limits.iter().map(|name| folder.join(name)));
        files.filter_map(|file| number_after(&read(&file)?, "")).min()
    };
    HIERARCHIES.iter().filter_map(limit).min()
}

impl Hierarchy {
    /// The folders of the process's group and of its ancestors, as far as they can be seen.
    fn folders(&self, groups: &str, mounts: &str) -> Vec<PathBuf> {
        let group = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|name| name == self.controller).then_some(Path::new(path))
        });
        let mounted = mounts.lines().filter_map(|line| self.mount(line));
        let mut folders = Vec::new();
        for (root, place) in mounted.chain([("/".into(), self.usual_place.into())]) {
            // A container may have only its own group mounted, or see it from another namespace.
            let below = group.and_then(|group| group.strip_prefix(root).ok());
            let below =
                below.filter(|path| path.components().all(|part| part != Component::ParentDir));
            folders.extend(below.unwrap_or(Path::new("")).ancestors().map(|path| place.join(path)));
        }
        folders
    }

    /// The group that a line of `mountinfo` mounts and the place of that, if it is of this hierarchy.
    fn mount(&self, line: &str) -> Option<(PathBuf, PathBuf)> {
        let (paths, kind) = line.split_once(" - ")?;
        let [file_system, _, options] = Vec::from_iter(kind.split(' '))[..] else { return None };
        let has_controller =
            self.controller.is_empty() || options.split(',').any(|name| name == self.controller);
        let unescaped = |path: &str| path.replace("\\040", " ").replace("\\134", "\\").into();
        let mut paths = paths.split(' ').skip(3).map(unescaped);
        paths.next().zip(paths.next()).filter(|_| file_system == self.file_system && has_controller)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<usize> {
        let all =
            [&[("/proc/self/cgroup", groups), ("/proc/self/mountinfo", mounts)], files].concat();
        memory_limit(&|path| Some(all.iter().find(|file| Path::new(file.0) == path)?.1.to_owned()))
    }

    #[test]
    fn the_tightest_ancestor_of_a_systemd_scope_counts() {
        let mounts =
            "35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate";
        let files = [
            ("/sys/fs/cgroup/user.slice/run.scope/memory.max", "max\n"),
            ("/sys/fs/cgroup/user.slice/run.scope/memory.high", "3000\n"),
            ("/sys/fs/cgroup/user.slice/memory.max", "2000\n"),
            ("/sys/fs/cgroup/system.slice/memory.max", "1000\n"),
        ];
        assert_eq!(limit("0::/user.slice/run.scope\n", mounts, &files), Some(2000));
        assert_eq!(limit("0::/user.slice/run.scope\n", mounts, &files[..2]), Some(3000));
        assert_eq!(limit("0::/other.slice\n", mounts, &files), None);
    }

    #[test]
    fn a_slurm_job_is_found_under_the_first_version() {
        let groups = "5:cpu,cpuacct:/other\n4:memory:/slurm/uid_1/job_7/step_0\n0::/\n";
        let mounts = "1 0 0:1 / /cg/cpu rw - cgroup cgroup rw,cpu\n2 0 0:2 / /cg/my\\040memory rw - cgroup cgroup rw,memory";
        let files = [
            ("/cg/my memory/slurm/uid_1/job_7/memory.limit_in_bytes", "4096\n"),
            ("/cg/my memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("/cg/cpu/memory.limit_in_bytes", "1\n"),
        ];
        assert_eq!(limit(groups, mounts, &files), Some(4096));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        let files =
            [("/sys/fs/cgroup/memory.max", "512\n"), ("/sys/fs/cgroup/job/memory.max", "256\n")];
        let mounts = "1 0 0:1 /docker/abc /sys/fs/cgroup ro - cgroup2 cgroup rw";
        assert_eq!(limit("0::/docker/abc/job\n", mounts, &files), Some(256));
        assert_eq!(limit("0::/../outside\n", mounts, &files), Some(512));
        assert_eq!(limit("", "", &files), Some(512));
    }
}
