#include "program/write/folder_lock.h"

#include "program/text.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

namespace arcwave::io
{
  namespace
  {
    /// It is never removed, since two runs could then lock two files of this name.
    const char *const lock_file = ".arcwave-lock";

    constexpr mode_t read_and_write = 0666;
  } // namespace

  FolderLock::Descriptor::~Descriptor()
  {
    if (number >= 0)
      close(number);
  }

  FolderLock::FolderLock(const std::filesystem::path &folder)
    : of_folder(open(folder.c_str(), O_RDONLY | O_CLOEXEC))
    , of_file(open(
        (folder / lock_file).c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, read_and_write))
  {
    const auto refuse = [&](const std::string &reason) {
      throw std::runtime_error(concatenate("cannot write to ", folder.string(), ": ", reason));
    };
    if (of_file.number < 0)
      refuse(lower_case(std::strerror(errno)));
    // Whoever may write to the folder must be able to lock it, whatever the first user's umask.
    if (struct stat status = {}; fstat(of_folder.number, &status) == 0)
      fchmod(of_file.number, status.st_mode & read_and_write);

    // NFS passes to its server only a lock on a file that is open for writing. That on the folder
    // is the one that scripts take with flock(1). A file system without locks is not refused.
    struct flock whole = {};
    whole.l_type       = F_WRLCK;
    if ((fcntl(of_file.number, F_OFD_SETLK, &whole) != 0 && (errno == EAGAIN || errno == EACCES)) ||
        (flock(of_folder.number, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK))
      refuse("another run of arcwave is using it");
  }
} // namespace arcwave::io
