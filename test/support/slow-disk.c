// A stand-in for a network share: FOLDER appears at MOUNT_POINT, and every request to it first waits.
//   slow-disk FOLDER MOUNT_POINT MICROSECONDS
// It stays in the foreground. As over SMB, a listing brings the status of each entry, and closing costs nothing.
// The attribute user.requests of the mount point gives the counts so far, and the most that ever waited at once.
// SIGUSR1 cuts the connection, so that every request fails, and mends it again. SIGUSR2 stalls it for two or three seconds.
// It unmounts itself and ends on SIGTERM, when its parent ends, and after a quarter of an hour.
#define _GNU_SOURCE
#define FUSE_USE_VERSION 312
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse3/fuse.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <time.h>
#include <unistd.h>

enum kind { STATUS, LIST, OPEN, READ, ATTRIBUTE, WRITE, CHANGE, FLUSH, KINDS };
static const char *KIND_NAMES[] = {"status", "list", "open", "read", "attribute", "write", "change", "flush"};

static useconds_t delay;
static atomic_int counts[KINDS], waiting, most_waiting, is_cut;
static atomic_long stalled_until;

static void on_signal(int number) {
  if (number == SIGUSR1) is_cut = !is_cut;
  else if (number == SIGUSR2) stalled_until = time(NULL) + 3;
  else kill(getpid(), SIGTERM);
}

static void travel(enum kind kind) {
  counts[kind]++;
  int now = ++waiting;
  for (int most = most_waiting; now > most && !atomic_compare_exchange_weak(&most_waiting, &most, now);) {}
  usleep(delay);
  while (time(NULL) < stalled_until) usleep(10000);
  waiting--;
}

// The process works in FOLDER, so a path only has to lose its first slash.
static const char *local(const char *path) { return path[1] ? path + 1 : "."; }

#define ANSWER(kind, call)       \
  travel(kind);                  \
  if (is_cut) return -EHOSTDOWN; \
  long answer = (call);          \
  return answer < 0 ? -errno : answer

typedef struct fuse_file_info *handle;

static int report(char *out, size_t room) {
  char text[512];
  int length = sprintf(text, "{\"atOnce\":%d", most_waiting);
  for (int kind = 0; kind < KINDS; kind++) length += sprintf(text + length, ",\"%s\":%d", KIND_NAMES[kind], counts[kind]);
  text[length++] = '}';
  if (room == 0) return length;
  if (room < (size_t)length) return -ERANGE;
  memcpy(out, text, length);
  return length;
}

static int open_into(handle file, const char *path, mode_t mode) {
  int descriptor = open(local(path), file->flags, mode);
  file->fh = descriptor;
  return descriptor < 0 ? -1 : 0;
}

static int read_link(const char *path, char *out, size_t room) {
  ssize_t length = readlink(local(path), out, room - 1);
  if (length >= 0) out[length] = 0;
  return length < 0 ? -1 : 0;
}

static int fill_listing(const char *path, void *out, fuse_fill_dir_t add, off_t position) {
  DIR *folder = opendir(local(path));
  if (!folder) return -1;
  if (position != 0) seekdir(folder, position);
  struct dirent *entry;
  while ((entry = readdir(folder))) {
    struct stat status;
    if (fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0) continue;
    if (add(out, entry->d_name, &status, entry->d_off, FUSE_FILL_DIR_PLUS) != 0) break;
  }
  return closedir(folder);
}

static int on_getattr(const char *path, struct stat *out, handle file) { ANSWER(STATUS, lstat(local(path), out)); }
static int on_statfs(const char *path, struct statvfs *out) { ANSWER(STATUS, statvfs(".", out)); }
static int on_readdir(const char *path, void *out, fuse_fill_dir_t add, off_t position, handle file, enum fuse_readdir_flags flags) { ANSWER(LIST, fill_listing(path, out, add, position)); }
static int on_readlink(const char *path, char *out, size_t room) { ANSWER(READ, read_link(path, out, room)); }
static int on_open(const char *path, handle file) { ANSWER(OPEN, open_into(file, path, 0)); }
static int on_create(const char *path, mode_t mode, handle file) { ANSWER(OPEN, open_into(file, path, mode)); }
static int on_read(const char *path, char *out, size_t length, off_t at, handle file) { ANSWER(READ, pread(file->fh, out, length, at)); }
static int on_write(const char *path, const char *bytes, size_t length, off_t at, handle file) { ANSWER(WRITE, pwrite(file->fh, bytes, length, at)); }
static int on_fsync(const char *path, int data_only, handle file) { ANSWER(FLUSH, 0); }
static int on_release(const char *path, handle file) { return close(file->fh); }
static int on_listxattr(const char *path, char *out, size_t room) { ANSWER(ATTRIBUTE, llistxattr(local(path), out, room)); }
static int on_setxattr(const char *path, const char *name, const char *value, size_t length, int flags) { ANSWER(CHANGE, lsetxattr(local(path), name, value, length, flags)); }
static int on_removexattr(const char *path, const char *name) { ANSWER(CHANGE, lremovexattr(local(path), name)); }
static int on_mkdir(const char *path, mode_t mode) { ANSWER(CHANGE, mkdir(local(path), mode)); }
static int on_rmdir(const char *path) { ANSWER(CHANGE, rmdir(local(path))); }
static int on_unlink(const char *path) { ANSWER(CHANGE, unlink(local(path))); }
static int on_symlink(const char *target, const char *path) { ANSWER(CHANGE, symlink(target, local(path))); }
static int on_link(const char *from, const char *to) { ANSWER(CHANGE, link(local(from), local(to))); }
static int on_rename(const char *from, const char *to, unsigned flags) { ANSWER(CHANGE, renameat2(AT_FDCWD, local(from), AT_FDCWD, local(to), flags)); }
static int on_chmod(const char *path, mode_t mode, handle file) { ANSWER(CHANGE, chmod(local(path), mode)); }
static int on_chown(const char *path, uid_t user, gid_t group, handle file) { ANSWER(CHANGE, lchown(local(path), user, group)); }
static int on_truncate(const char *path, off_t length, handle file) { ANSWER(CHANGE, truncate(local(path), length)); }
static int on_utimens(const char *path, const struct timespec times[2], handle file) { ANSWER(CHANGE, utimensat(AT_FDCWD, local(path), times, AT_SYMLINK_NOFOLLOW)); }

static int on_getxattr(const char *path, const char *name, char *out, size_t room) {
  if (strcmp(name, "user.requests") == 0) return report(out, room);
  // The kernel asks this before each write, which a share's client answers by itself.
  if (strcmp(name, "security.capability") == 0) return -ENODATA;
  ANSWER(ATTRIBUTE, lgetxattr(local(path), name, out, room));
}

static char *served;

static void *on_init(struct fuse_conn_info *connection, struct fuse_config *config) {
  if (chdir(served) != 0) exit(1);
  config->use_ino = 1;
  config->hard_remove = 1;
  connection->want &= ~FUSE_CAP_READDIRPLUS_AUTO;
  return NULL;
}

int main(int count, char **arguments) {
  served = count == 4 ? realpath(arguments[1], NULL) : NULL;
  if (!served) {
    fputs("usage: slow-disk FOLDER MOUNT_POINT MICROSECONDS\n", stderr);
    return 2;
  }
  delay = atoi(arguments[3]);
  umask(0);
  signal(SIGUSR1, on_signal);
  signal(SIGUSR2, on_signal);
  signal(SIGALRM, on_signal);
  alarm(15 * 60);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  static const struct fuse_operations operations = {
      .init = on_init, .getattr = on_getattr, .statfs = on_statfs, .readdir = on_readdir, .readlink = on_readlink,
      .open = on_open, .create = on_create, .read = on_read, .write = on_write, .fsync = on_fsync,
      .fsyncdir = on_fsync, .release = on_release, .listxattr = on_listxattr, .getxattr = on_getxattr,
      .setxattr = on_setxattr, .removexattr = on_removexattr, .mkdir = on_mkdir, .rmdir = on_rmdir,
      .unlink = on_unlink, .symlink = on_symlink, .link = on_link, .rename = on_rename, .chmod = on_chmod,
      .chown = on_chown, .truncate = on_truncate, .utimens = on_utimens,
  };
  char *options[] = {arguments[0], "-f", "-o", "max_threads=128", arguments[2]};
  return fuse_main(5, options, &operations, NULL);
}
