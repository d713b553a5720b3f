/** A clock that stands still until it is moved. It starts on a whole second, as Stripe's times do. */
export function createClock(start = new Date(Math.floor(Date.now() / 1000) * 1000)) {
  let time = new Date(start).getTime();

  return {
    now: () => new Date(time),
    /** The ISO time this many milliseconds from now. */
    in: (milliseconds) => new Date(time + milliseconds).toISOString(),
    advance(milliseconds) {
      time += milliseconds;
    },
    set(to) {
      time = new Date(to).getTime();
    },
  };
}
