/* The AVX2 and AVX-512 code generator, for programs of 8 and of 16 lanes. */
#pragma once

#include "backend/generator.h"

backend_generator x86_generate;
