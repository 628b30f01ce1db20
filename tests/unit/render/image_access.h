/* Single pixels of an image, reached by the plainest means, for tests to check faster ones by. The
 * image's memory must be current. */
#pragma once

#include "testing.h"

#include "render/image.h"

format_color test_get_pixel(render_surface surface, const format_layout *layout, int32_t x,
                            int32_t y, uint32_t sample);

/* Every sample of every level gets its own value: from -1 to 1 where the format has floats. */
void test_randomise_image(render_image *image, test_random *random);
