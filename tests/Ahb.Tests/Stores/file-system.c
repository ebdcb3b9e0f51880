/* Preloaded into ahb, this plays the hosts and file systems that tests cannot mount. Environment variables choose:
   FS_HOST   the host's name
   FS_LOCKS  the errno of every attempt to lock a file; 0 grants it, as a host does that sees no other host's locks
   FS_STALL  a file; while it exists, syncing a log waits, and FS_STALL.reached says so
   FS_OPEN   the errno of opening a file for writing in a folder named results
   FS_WRITE  the errno of writing to such a file beyond its first 100,000 bytes */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define LAST(type, after) va_list list; va_start(list, after); type last = va_arg(list, type); va_end(list)

static int answer(const char *variable) { return (errno = atoi(getenv(variable))) ? -1 : 0; }

static int is_named(int file, const char *part) {
    char link[64], path[4096] = "";
    sprintf(link, "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof path - 1) > 0 && strstr(path, part);
}

int gethostname(char *name, size_t size) {
    return getenv("FS_HOST") ? strncpy(name, getenv("FS_HOST"), size) == NULL : REAL(gethostname)(name, size);
}

int flock(int file, int operation) { return getenv("FS_LOCKS") ? answer("FS_LOCKS") : REAL(flock)(file, operation); }

int fcntl64(int file, int command, ...) {
    LAST(struct flock *, command);
    if (!getenv("FS_LOCKS") || (command != F_SETLK && command != F_SETLKW && command != F_GETLK))
        return REAL(fcntl64)(file, command, last);
    if (command == F_GETLK) last->l_type = F_UNLCK;
    return answer("FS_LOCKS");
}

int fcntl(int file, int command, ...) __attribute__((alias("fcntl64")));

int fsync(int file) {
    char *stall = getenv("FS_STALL"), reached[4096];
    if (stall && access(stall, F_OK) == 0 && is_named(file, "-wal")) {
        sprintf(reached, "%s.reached", stall);
        close(creat(reached, 0600));
        while (access(stall, F_OK) == 0) usleep(20000);
    }
    return REAL(fsync)(file);
}

int fdatasync(int file) __attribute__((alias("fsync")));

int open64(const char *path, int flags, ...) {
    LAST(int, flags);
    return getenv("FS_OPEN") && (flags & O_ACCMODE) != O_RDONLY && strstr(path, "/results/")
        ? answer("FS_OPEN") : REAL(open64)(path, flags, last);
}

int open(const char *path, int flags, ...) __attribute__((alias("open64")));

ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t offset) {
    return getenv("FS_WRITE") && offset + count > 100000 && is_named(file, "/results/")
        ? answer("FS_WRITE") : REAL(pwrite64)(file, bytes, count, offset);
}

ssize_t pwrite(int file, const void *bytes, size_t count, off_t offset) __attribute__((alias("pwrite64")));
