#include "base/pool.h"

#include "base/budget.h"
#include "base/cpu.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

enum {
    /* Far more than a release build touches, but sanitizers and -O0 multiply the frames. */
    STACK_SIZE = 2 << 20,
    /* The phases of a frame follow each other sooner than a sleeping thread wakes. */
    SPIN_NANOSECONDS = 150000,
};

/* A job with places for more workers. It lives on its caller's stack. */
typedef struct offer {
    struct offer *next;
    base_pool_job *job;
    void *data;
    base_budget *budget;
    uint32_t places;
    uint32_t taken;
    atomic_uint running;
} offer;

static struct {
    pthread_mutex_t mutex;
    pthread_cond_t offered;
    pthread_cond_t finished;
    offer *offers;
    atomic_uint open_places;
    atomic_uint callers; /* Those who have an offer, or are about to. */
    atomic_bool is_stopping;
    uint32_t thread_count;
    pthread_t threads[BASE_MAX_THREADS];
} pool = {
    .mutex = PTHREAD_MUTEX_INITIALIZER,
    .offered = PTHREAD_COND_INITIALIZER,
    .finished = PTHREAD_COND_INITIALIZER,
};

static int64_t nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

/* Yields as it waits, so that more threads than processors cost little. */
static void spin_until(const atomic_uint *count, bool is_zero) {
    int64_t deadline = nanoseconds() + SPIN_NANOSECONDS;
    while ((atomic_load(count) == 0) != is_zero && nanoseconds() < deadline) {
        sched_yield();
    }
}

static offer *find_open_offer(void) {
    offer *open = pool.offers;
    while (open && open->taken == open->places) {
        open = open->next;
    }
    return open;
}

/* Called, and returns, with the mutex held. */
static void serve(offer *open) {
    uint32_t worker = ++open->taken;
    atomic_fetch_sub(&pool.open_places, 1);
    atomic_fetch_add(&open->running, 1);
    pthread_mutex_unlock(&pool.mutex);

    base_budget_use(open->budget);
    open->job(open->data, worker);

    pthread_mutex_lock(&pool.mutex);
    if (atomic_fetch_sub(&open->running, 1) == 1) {
        pthread_cond_broadcast(&pool.finished);
    }
}

static void wait_for_offer(void) {
    pthread_mutex_unlock(&pool.mutex);
    spin_until(&pool.open_places, false);
    pthread_mutex_lock(&pool.mutex);
    if (!find_open_offer() && !pool.is_stopping) {
        pthread_cond_wait(&pool.offered, &pool.mutex);
    }
}

static void *work(void *unused) {
    base_float_mode_enter();
    pthread_mutex_lock(&pool.mutex);
    while (!pool.is_stopping) {
        offer *open = find_open_offer();
        if (open) {
            serve(open);
        } else {
            wait_for_offer();
        }
    }
    pthread_mutex_unlock(&pool.mutex);
    return unused;
}

/* Nothing of the parent's pool is kept, so fork() need not wait for it to be at rest. */
static void forget_parents_threads(void) {
    pool.thread_count = 0;
    pool.offers = NULL;
    atomic_store(&pool.open_places, 0);
    atomic_store(&pool.callers, 0);
    pthread_mutex_init(&pool.mutex, NULL);
    pthread_cond_init(&pool.offered, NULL);
    pthread_cond_init(&pool.finished, NULL);
}

__attribute__((constructor)) static void watch_for_fork(void) {
    pthread_atfork(NULL, NULL, forget_parents_threads);
}

/* A fault whose signal is blocked kills the process, without running the program's handler. */
static sigset_t signals_to_block(void) {
    static const int faults[] = {SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};
    sigset_t blocked;
    sigfillset(&blocked);
    for (size_t i = 0; i < BASE_COUNT(faults); i++) {
        sigdelset(&blocked, faults[i]);
    }
    return blocked;
}

/* A thread that cannot start is done without. */
static void start_threads(uint32_t count) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return;
    }
    pthread_attr_setstacksize(&attributes, STACK_SIZE);

    sigset_t blocked = signals_to_block();
    sigset_t callers;
    pthread_sigmask(SIG_BLOCK, &blocked, &callers);
    while (pool.thread_count < count &&
           pthread_create(&pool.threads[pool.thread_count], &attributes, work, NULL) == 0) {
        pthread_setname_np(pool.threads[pool.thread_count++], "softgl");
    }
    pthread_sigmask(SIG_SETMASK, &callers, NULL);
    pthread_attr_destroy(&attributes);
}

/* No thread may outlive the code that it runs, which dlclose unmaps. While a job is under way this
 * can only be exit(), from another thread or a signal handler, and that waits for nothing. */
__attribute__((destructor)) static void stop_threads(void) {
    pool.is_stopping = true;
    if (pool.callers) {
        return;
    }
    pthread_mutex_lock(&pool.mutex);
    pthread_cond_broadcast(&pool.offered);
    pthread_mutex_unlock(&pool.mutex);
    for (uint32_t i = 0; i < pool.thread_count; i++) {
        pthread_join(pool.threads[i], NULL);
    }
}

static void publish(offer *mine) {
    pool.callers++;
    pthread_mutex_lock(&pool.mutex);
    if (pool.thread_count < mine->places && !pool.is_stopping) {
        start_threads(mine->places);
    }
    mine->next = pool.offers;
    pool.offers = mine;
    pthread_mutex_unlock(&pool.mutex);

    /* After the unlock, so that a spinning thread does not run into the mutex and sleep. */
    atomic_fetch_add(&pool.open_places, mine->places);
    pthread_cond_broadcast(&pool.offered);
}

/* A caller that was cancelled here would take its offer from under the workers. */
static void wait_for_workers(const offer *mine) {
    int could_be_cancelled;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &could_be_cancelled);
    while (atomic_load(&mine->running)) {
        pthread_cond_wait(&pool.finished, &pool.mutex);
    }
    pthread_setcancelstate(could_be_cancelled, NULL);
}

static void withdraw(offer *mine) {
    spin_until(&mine->running, true);
    pthread_mutex_lock(&pool.mutex);
    offer **link = &pool.offers;
    while (*link != mine) {
        link = &(*link)->next;
    }
    *link = mine->next;
    atomic_fetch_sub(&pool.open_places, mine->places - mine->taken);

    wait_for_workers(mine);
    pthread_mutex_unlock(&pool.mutex);
    pool.callers--;
}

void base_pool_run(uint32_t threads, base_pool_job *job, void *data) {
    base_float_mode mode = base_float_mode_enter();
    if (threads <= 1) {
        job(data, 0);
    } else {
        uint32_t places = base_min_unsigned(threads, BASE_MAX_THREADS) - 1;
        offer mine = {.job = job, .data = data, .budget = base_budget_in_use(), .places = places};
        publish(&mine);
        job(data, 0);
        withdraw(&mine);
    }
    base_float_mode_leave(mode);
}
