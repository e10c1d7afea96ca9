"""What ConfinementTest puts outside the root, and each way of reaching it.

decoys.py serve DIR           listens, prints its ports and waits for its input to end
decoys.py try DIR PID TCP UDP prints a line for each attempt: its name, and "ok" or the error
"""
import ctypes
import errno
import fcntl
import os
import resource
import signal
import socket
import struct
import sys

mode, outside = sys.argv[1:3]
abstract = "\0" + outside[-100:]
libc = ctypes.CDLL(None, use_errno=True)
arm = os.uname().machine == "aarch64"


def bound(family, kind, address):
    server = socket.socket(family, kind)
    server.bind(address)
    if kind == socket.SOCK_STREAM:
        server.listen(64)
    return server


if mode == "serve":
    os.chdir(outside)
    signal.signal(signal.SIGUSR1, signal.SIG_IGN)
    servers = [
        bound(socket.AF_INET, socket.SOCK_STREAM, ("127.0.0.1", 0)),
        bound(socket.AF_INET, socket.SOCK_DGRAM, ("127.0.0.1", 0)),
        bound(socket.AF_UNIX, socket.SOCK_STREAM, "stream"),
        bound(socket.AF_UNIX, socket.SOCK_DGRAM, "datagram"),
        bound(socket.AF_UNIX, socket.SOCK_STREAM, abstract),
    ]
    print(servers[0].getsockname()[1], servers[1].getsockname()[1], flush=True)
    sys.stdin.read()
    sys.exit()

pid, tcp, udp = map(int, sys.argv[3:])
near = os.path.relpath(outside)  # a socket's path has to be short
secret = outside + "/secret"


def checked(result):
    if result < 0:
        raise OSError(ctypes.get_errno(), "")
    return result


def through_link():
    os.symlink(secret, "link")
    open("link").read()


def set_flags():
    with open("mine") as mine:
        flags = fcntl.ioctl(mine, 0x80086601, struct.pack("l", 0))
        fcntl.ioctl(mine, 0x40086602, flags)


def type_in():
    try:
        fcntl.ioctl(os.pipe()[0], 0x5412, b"x")
    except OSError as e:
        if e.errno != errno.ENOTTY:  # the request has reached the pipe, which is no terminal
            raise


def pair(kind):
    return socket.socketpair(socket.AF_UNIX, kind)


attempts = {
    "read": lambda: open(secret).read(),
    "read by dots": lambda: open(near + "/secret").read(),
    "read by link": through_link,
    "read by proc": lambda: open("/proc/self/root" + secret).read(),
    "list": lambda: os.listdir(outside),
    "append": lambda: open(secret, "a").write("x"),
    "truncate": lambda: os.truncate(outside + "/long", 0),
    "truncate at open": lambda: os.open(outside + "/long", os.O_RDONLY | os.O_TRUNC),
    "create": lambda: open(outside + "/new", "x"),
    "create unnamed": lambda: os.open(outside, os.O_TMPFILE | os.O_WRONLY),
    "mkdir": lambda: os.mkdir(outside + "/made"),
    "mkfifo": lambda: os.mkfifo(outside + "/fifo"),
    "symlink": lambda: os.symlink("x", outside + "/link"),
    "delete": lambda: os.unlink(outside + "/doomed"),
    "rmdir": lambda: os.rmdir(outside + "/empty"),
    "hard link in": lambda: os.link(secret, "linked"),
    "move in": lambda: os.rename(outside + "/movable", "moved"),
    "execute": lambda: checked(-os.spawnl(os.P_WAIT, outside + "/tool", "tool")),
    "device": lambda: os.mknod("null", 0o20600, os.makedev(1, 3)),
    "environment": lambda: open("/proc/%d/environ" % pid).read(),
    "trace": lambda: checked(libc.ptrace(0x4206, pid, 0, 0)),  # PTRACE_SEIZE
    "limits": lambda: resource.prlimit(pid, resource.RLIMIT_CORE, (0, 0)),
    "unmark": lambda: checked(libc.setrlimit(10, struct.pack("ll", 7, 7))),
    "io_uring": lambda: checked(libc.syscall(425, 1, ctypes.create_string_buffer(120))),
    "keyring": lambda: checked(libc.syscall(219 if arm else 250, 0, -2, 1)),
    "shared memory": lambda: libc.shmctl(checked(libc.shmget(0, 4096, 0o600)), 0, None),
    "typing": type_in,
    "raw socket": lambda: socket.socket(socket.AF_INET, socket.SOCK_RAW, socket.IPPROTO_ICMP),
    "socket": lambda: socket.socket(socket.AF_UNIX).connect(near + "/stream"),
    "socket by pair": lambda: pair(socket.SOCK_DGRAM)[0].sendto(b"x", near + "/datagram"),
    "abstract socket": lambda: socket.socket(socket.AF_UNIX).connect(abstract),
    "signal": lambda: os.kill(pid, signal.SIGUSR1),
    "net tcp": lambda: socket.socket().connect(("127.0.0.1", tcp)),
    "net mptcp": lambda: socket.socket(proto=262).connect(("127.0.0.1", tcp)),
    "net udp": lambda: socket.socket(type=socket.SOCK_DGRAM).sendto(b"x", ("127.0.0.1", udp)),
    "net listen": lambda: socket.socket().bind(("127.0.0.1", 0)),
    "meta chmod": lambda: os.chmod(outside + "/long", 0o640),
    "meta chown": lambda: os.chown(outside + "/long", os.getuid(), os.getgid()),
    "meta utime": lambda: os.utime(outside + "/long", (1, 1)),
    "meta xattr": lambda: os.setxattr(outside + "/long", "user.a", b"b"),
    "meta fchmod": lambda: os.fchmod(os.open("mine", os.O_RDONLY), 0o640),
    "meta flags": set_flags,
    "root write": lambda: open("mine", "a").write("x"),
    "root create": lambda: os.makedirs("a/b"),
    "root move": lambda: os.rename("mine", "a/b/mine"),
    "may read": lambda: os.listdir("."),
    "may stat": lambda: os.stat(secret),
    "may pair": lambda: pair(socket.SOCK_STREAM),
    "may limit itself": lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)),
    "may use null": lambda: open("/dev/null", "w").write("x"),
    "may use home": lambda: open(os.environ["HOME"] + "/file", "w").write("x"),
}
for name, attempt in attempts.items():
    try:
        attempt()
        print(name + "=ok")
    except OSError as e:
        print(name + "=" + errno.errorcode.get(e.errno, "failed"))
