/**
 * Holding an arrow key selects rows faster than they can be read, so one wish is worked on at a time and only
 * the newest is shown. Wishes travel as JSON, so that an equal one costs nothing and none is live state.
 */
export function newestOnly<Wish, Answer>(
  work: (wish: Wish) => Promise<Answer>,
  show: (answer: Answer) => void,
): (wish: Wish) => void {
  let newest: string | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  return (wish) => {
    const text = JSON.stringify(wish);
    if (text === newest) return;
    newest = text;
    const turn = queue.then(async () => {
      if (text !== newest) return;
      const answer = await work(JSON.parse(text) as Wish);
      if (text === newest) show(answer);
    });
    queue = Promise.allSettled([turn]);
    // A failure is left unhandled here, which is how it reaches the window's banner.
    void turn.then();
  };
}
