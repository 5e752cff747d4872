
/** The dependency graph, with one row for each round. */
class GraphPane extends Pane {
  /** The most pixels from one node to the next, and from one round to the next. */
  static ROOM = [64, 84];

  constructor(player) {
    super('graph', player, [1, 1]);
    this.padding = [38, 8];
    this.load();
  }

  /** Shows all of the player's present sequence. */
  load() {
    const { arcs, rounds, width } = this.sequence.graph;
    this.extent = [width, Math.max(rounds.length, 1)];
    this.waitsFor = this.sequence.flips.map(() => []);
    for (const [from, to] of arcs) this.waitsFor[to].push(from);
    this.look(this.extent.map((side) => side / 2), 1);
  }

  /** A large graph is far wider than deep, so each axis grows only until it has room enough. */
  scales() {
    return this.fitted().map((scale, i) => Math.min(scale * this.zoom, GraphPane.ROOM[i]));
  }

  get maxZoom() {
    return Math.max(1, ...this.fitted().map((scale, i) => GraphPane.ROOM[i] / scale));
  }

  get radius() {
    return clamp(Math.min(0.4 * this.scale[0], 0.28 * this.scale[1]), 1, this.sequence.graph.x.length > 999 ? 21 : 16);
  }

  place(flip) {
    return [this.sequence.graph.x[flip], this.sequence.flips[flip].round + 0.5];
  }

  at(flip) {
    return this.pixel(this.place(flip));
  }

  follow([flip]) {
    if (this.sequence.byRounds) this.look([this.centre[0], this.place(flip)[1]], this.zoom);
    else if (this.radius < 12 || !this.shows(this.at(flip), -30)) this.look(this.place(flip), this.maxZoom);
  }

  flipNear([x, y]) {
    const { radius } = this;
    return nearest(this.sequence.graph.x.keys(), (flip) => {
      const [u, v] = this.at(flip);
      return Math.hypot(u - x, v - y) - radius;
    });
  }

  draw() {
    const { radius, sequence } = this;
    const { pointed } = this.player;
    const pixels = this.sequence.graph.x.map((_, flip) => this.at(flip));
    const visible = [...pixels.keys()].filter((flip) => this.shows(pixels[flip]));
    const arcs = this.sequence.graph.arcs.filter(([from, to]) => this.mayShow(pixels[from], pixels[to]));
    const touch = (flips) => arcs.filter(([from, to]) => flips.includes(from) || flips.includes(to));

    this.eachRound((round, y, every) => {
      if (every > 1 || round % 2) return;
      this.context.fillStyle = style.region;
      this.context.fillRect(0, y - this.scale[1] / 2, this.size[0], this.scale[1]);
    });
    // In a large graph, arcs that merely pass through the view would hide the rest.
    const local = arcs.length < 400 ? arcs : arcs.filter(([a, b]) => this.shows(pixels[a]) && this.shows(pixels[b]));
    if (local.length < 4000) this.drawArcs(local, pixels, style.grey, radius > 5 ? 1 : 0.5);
    if (sequence.next.length === 1) this.drawArcs(touch(sequence.next), pixels, style.vermilion, 1.6);
    this.drawArcs(touch([pointed]), pixels, style.ink, 2);

    this.drawNodes(visible.filter((flip) => !sequence.isMade[flip]), pixels, radius, style.paper, style.grey);
    this.drawNodes(visible.filter((flip) => sequence.isMade[flip]), pixels, radius, style.blue, style.blue);
    const nextRadius = sequence.next.length === 1 ? Math.max(radius, 5) : radius;
    this.drawNodes(sequence.next, pixels, nextRadius, style.yellow, style.vermilion, clamp(radius / 4, 1.5, 3));
    if (pointed !== undefined) this.disc(pixels[pointed], Math.max(radius + 3, 8), undefined, style.ink, 2.5);
    this.context.clearRect(0, 0, 30, this.size[1]);
    this.eachRound((round, y) => this.text([15, y], round + 1, { colour: style.muted, size: 11 }));
  }

  /** Visits the rounds in view, skipping as many as it takes to leave room for their numbers. */
  eachRound(visit) {
    const every = Math.ceil(14 / this.scale[1]);
    for (let round = 0; round < this.sequence.graph.rounds.length; round += every) {
      const [, y] = this.pixel([0, round + 0.5]);
      if (this.shows([0, y], 50)) visit(round, y, every);
    }
  }

  drawArcs(arcs, pixels, colour, width) {
    const { radius } = this;
    const [segments, heads] = [[], []];
    for (const [from, to, lane] of arcs) {
      const passed = lane.map((x, i) => this.pixel([x, this.place(from)[1] + i + 1]));
      const route = [pixels[from], ...passed, pixels[to]];
      route.slice(1).forEach((point, i) => segments.push([route[i], point]));
      const [[x0, y0], [x, y]] = route.slice(-2);
      const [u, v] = [x0 - x, y0 - y].map((d) => d / Math.hypot(x0 - x, y0 - y));
      const point = (back, aside) => [x + u * (radius + back) - v * aside, y + v * (radius + back) + u * aside];
      if (radius > 7) heads.push([point(1, 0), point(9, 3.5), point(9, -3.5)]);
    }
    this.stroke(segments, colour, width);
    for (const head of heads) this.fill([head], colour);
  }

  drawNodes(flips, pixels, radius, fill, rim, width = 1.3) {
    const { context } = this;
    if (radius < 3) {
      context.fillStyle = rim;
      const [across, down] = [2 * radius, clamp(0.5 * this.scale[1], 2 * radius, 6)];
      for (const flip of flips) context.fillRect(pixels[flip][0] - across / 2, pixels[flip][1] - down / 2, across, down);
      return;
    }
    for (const flip of flips) {
      this.disc(pixels[flip], radius, fill, rim, width);
      const text = String(flip + 1);
      const size = Math.min(13, 1.2 * radius, (3 * radius) / text.length);
      if (size >= 8) this.text(pixels[flip], text, { size, colour: fill === style.blue ? style.paper : style.ink });
    }
  }
}
