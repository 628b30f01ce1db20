/* libFuzzer's hooks for changing inputs, which here work on tokens and by the grammar. */
#pragma once

#include <stddef.h>
#include <stdint.h>

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerCustomCrossOver(const uint8_t *data, size_t size, const uint8_t *other,
                                 size_t other_size, uint8_t *result, size_t max_size,
                                 unsigned seed);

/* The corpus fills with inputs that reach a new error message, and their offspring are mostly
 * refused too. So the mutator prefers parents that are known to link. */
void fuzz_note_linked(const uint8_t *data, size_t size);
