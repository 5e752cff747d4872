
/** The triangulation at a point of the sequence. An edge is [vertex, vertex, role]. */
class Sequence {
  constructor({ edges, flips, graph }, byRounds) {
    const { rounds } = graph;
    this.graph = graph;
    this.edges = [...edges];
    this.flips = flips.map(([slot, remove, insert]) => ({ slot, remove, insert }));
    this.rounds = rounds;
    rounds.forEach((members, round) => members.forEach((flip) => (this.flips[flip].round = round)));
    /** For each slot that is ever flipped, its flips in order. */
    this.history = new Map();
    this.flips.forEach(({ slot }, flip) => {
      if (!this.history.has(slot)) this.history.set(slot, []);
      this.history.get(slot).push(flip);
    });
    this.isMade = new Uint8Array(this.flips.length);
    this.byRounds = byRounds;
    /** The number of steps made. A step is a flip or a round. */
    this.position = 0;
  }

  get length() {
    return (this.byRounds ? this.rounds : this.flips).length;
  }

  /** The flips of the next step. */
  get next() {
    return this.position < this.length ? this.step(this.position) : [];
  }

  step(position) {
    return this.byRounds ? this.rounds[position] : [position];
  }

  /** The position at which a flip is next. */
  positionOf(flip) {
    return this.byRounds ? this.flips[flip].round : flip;
  }

  goTo(wanted) {
    const goal = Math.max(0, Math.min(this.length, wanted));
    while (this.position < goal) this.set(this.step(this.position++), true);
    while (this.position > goal) this.set(this.step(--this.position), false);
  }

  set(flips, isMade) {
    for (const flip of flips) {
      const { slot, remove, insert } = this.flips[flip];
      this.edges[slot] = isMade ? insert : remove;
      this.isMade[flip] = isMade;
    }
  }

  /** The two orders pass through different triangulations, so only the next flip stays the same. */
  stepByRounds(byRounds) {
    const [next] = this.next;
    this.goTo(0);
    this.byRounds = byRounds;
    this.goTo(next === undefined ? this.length : this.positionOf(next));
  }

  /** The flip that will remove the edge in a slot, or else the one that inserted it. */
  flipAt(slot) {
    const flips = this.history.get(slot);
    return flips.find((flip) => !this.isMade[flip]) ?? flips.at(-1);
  }

  /** The corners around a flip, in order. */
  quadrilateral(flip) {
    const { remove, insert } = this.flips[flip];
    return [remove[0], insert[0], remove[1], insert[1]];
  }
}
