/* The sign and payload of a NaN are not promised, and a shader can make pixels of them. To find out
 * whether one does, the interpreter can be made to give its NaNs other bits. */
#pragma once

#include <stdint.h>

/* For the routines that are compiled and run from now on. Zero leaves NaNs as they are. */
void fuzz_disturb_payloads(uint32_t variant);
