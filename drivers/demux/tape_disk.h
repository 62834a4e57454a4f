// What can go wrong with a disk: its reserve, its errors by name, and the same on demand.
#pragma once

#include "rpc/call.h"

typedef enum { DISK_SOUND, DISK_FULL, DISK_SLOW, DISK_REMOVED, DISK_BROKEN } DiskFault;
extern const char *const DISK_FAULTS[];

DiskFault disk_fault_of(int error_number);

// Sets room aside for a write, so that several at once cannot cross the reserve. Release it afterwards, even if
// refused.
DiskFault disk_claim(int fd, int64_t bytes, int64_t reserve_bytes);
void disk_release(int64_t bytes);

// The method that fakes a fault for the files under a folder.
void disk_set_fault(Call *call);
DiskFault disk_faked_fault(const char *path);
