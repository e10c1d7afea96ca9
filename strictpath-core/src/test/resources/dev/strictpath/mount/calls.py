"""Makes the same random system calls in two directories, and stops at the first difference."""
import errno, mmap, os, random, stat, sys

plain, mounted, seed, steps, hard_links = sys.argv[1], sys.argv[2], *map(int, sys.argv[3:6])
rng = random.Random(seed)
NAMES = [b"a", b"b", b"c", b"d", b"e\xff\xfe", "f \u00e9\\".encode()]


class Side:
    def __init__(self, top):
        self.top, self.files, self.maps = os.fsencode(top), {}, {}

    def at(self, path):
        return self.top + b"/" + path


def path():
    return b"/".join(rng.choice(NAMES) for _ in range(rng.choice([1, 1, 1, 2, 2, 3])))


def describe(s):
    if stat.S_ISDIR(s.st_mode):
        return s.st_mode, s.st_nlink > 0
    return s.st_mode, s.st_size, s.st_nlink


def tree(side):
    """Everything, and which names are one file."""
    found, inodes = {}, {}
    for directory, directories, files in os.walk(side.top):
        for name in directories + files:
            full = os.path.join(directory, name)
            s = os.lstat(full)
            inodes.setdefault(s.st_ino, set()).add(full[len(side.top):])
            content = os.readlink(full) if stat.S_ISLNK(s.st_mode) else None
            if stat.S_ISREG(s.st_mode):
                with open(full, "rb") as file:
                    content = file.read()
            found[full[len(side.top):]] = describe(s), content
    return found, sorted(map(sorted, inodes.values()))


def choose():
    p, q, slot = path(), path(), rng.randrange(4)
    at, size = rng.choice([0, 1, 4095, 4096, 9000, 140000]), rng.choice([0, 1, 77, 4096, 150000])
    data, mode = rng.randbytes(size), rng.choice([0o666, 0o600, 0o755, 0o777])
    flags = rng.choice([os.O_RDONLY, os.O_WRONLY, os.O_RDWR, os.O_RDWR])
    for flag, chance in (os.O_CREAT, .7), (os.O_EXCL, .1), (os.O_TRUNC, .15), (os.O_APPEND, .15):
        flags |= flag if rng.random() < chance else 0
    time, mask = rng.randrange(10**18) // 1000 * 1000, rng.choice([0, 0o022, 0o077])

    def close(s):
        if slot in s.maps:
            s.maps.pop(slot).close()
        if slot in s.files:
            os.close(s.files.pop(slot))

    def open_(s):
        close(s)
        os.umask(mask)
        s.files[slot] = os.open(s.at(p), flags, mode)

    def mapping(s, writes):
        """A mapping lasts, and is used only where the file still is."""
        status = os.fstat(s.files[slot])
        length = status.st_size if stat.S_ISREG(status.st_mode) else 0
        if slot not in s.maps and length > 0:
            s.maps[slot] = mmap.mmap(s.files[slot], length)
        if slot in s.maps:
            end = min(length, len(s.maps[slot]), at + size)
            if writes and at < end:
                s.maps[slot][at:end] = data[: end - at]
            return s.maps[slot][at:end]

    def set_time(s):
        os.utime(s.at(p), ns=(time, time))
        return os.stat(s.at(p)).st_mtime_ns

    def rename(s):
        before = os.lstat(s.at(p))
        os.rename(s.at(p), s.at(q))
        return stat.S_ISLNK(before.st_mode) or before.st_ino == os.lstat(s.at(q)).st_ino

    def link(s):
        if hard_links and not os.path.islink(s.at(p)):
            os.link(s.at(p), s.at(q))

    calls = {
        "open": open_, "open again": open_, "open once more": open_, "close": close,
        "read": lambda s: os.read(s.files[slot], size),
        "pread": lambda s: os.pread(s.files[slot], size, at),
        "write": lambda s: os.write(s.files[slot], data),
        "pwrite": lambda s: os.pwrite(s.files[slot], data, at),
        "ftruncate": lambda s: os.ftruncate(s.files[slot], at),
        "fsync": lambda s: os.fsync(s.files[slot]),
        "fstat": lambda s: describe(os.fstat(s.files[slot])),
        "read a mapping": lambda s: mapping(s, False),
        "write a mapping": lambda s: mapping(s, True),
        "truncate": lambda s: os.truncate(s.at(p), at),
        "stat": lambda s: describe(os.stat(s.at(p))),
        "lstat": lambda s: describe(os.lstat(s.at(p))),
        "list": lambda s: sorted(os.listdir(s.at(p))),
        "mkdir": lambda s: os.mkdir(s.at(p), mode | 0o700),
        "rmdir": lambda s: os.rmdir(s.at(p)),
        "unlink": lambda s: os.unlink(s.at(p)),
        "chmod": lambda s: os.chmod(s.at(p), mode | 0o700),
        "symlink": lambda s: os.symlink(q, s.at(p)) if size == 0 else None,
        "readlink": lambda s: os.readlink(s.at(p)),
        "rename": rename, "link": link, "utime": set_time,
    }
    name = rng.choice(list(calls))
    return (name, p, q, slot, at, size, hex(flags), oct(mode)), calls[name]


def attempt(call, side):
    try:
        return "returned", call(side)
    except KeyError:
        return "not open", None
    except OSError as e:
        return "failed", errno.errorcode[e.errno]


sides, history, succeeded = [Side(plain), Side(mounted)], [], set()
for step in range(steps):
    label, call = choose() if step % 200 != 199 else (("tree",), tree)
    expected, actual = (attempt(call, side) for side in sides)
    if expected[0] == "returned":
        succeeded.add(label[0])
        history.append(label)
    if expected != actual:
        print(*history[-25:], sep="\n")
        sys.exit("seed %d, step %d, %s: %.300r in the mount, not %.300r" % (seed, step, label, actual, expected))
print(len(succeeded), "kinds of call succeeded")
