/* The AArch64 code generator, for programs of 4 lanes. */
#pragma once

#include "backend/generator.h"

backend_generator neon_generate;
