// LNB power, tone and DiSEqC. It sleeps between the steps, so it is not for the loop.
#pragma once

#include "tuner/tuning.h"

// Takes the cable from `now` to `wanted`, and updates `now`. False with errno set.
bool dish_set(int fd, DishControl *now, const DishControl *wanted);
