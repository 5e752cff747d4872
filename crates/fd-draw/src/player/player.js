
const element = (id) => document.getElementById(id);
const grouped = (number) => number.toLocaleString('en');
const NOUN = data.leaves ? 'rotation' : 'flip';
const stillness = matchMedia('(prefers-reduced-motion: reduce)');

/** The controls, and what the panes share: the sequence and the flip under the pointer. */
class Player {
  static TURN_MS = 280;

  constructor() {
    this.sequence = new Sequence(paths[0], data.byRounds);
    element('rounds').checked = data.byRounds;
    paths.forEach(({ name }) => element('path').add(new Option(name)));
    document.querySelectorAll('.many').forEach((control) => (control.hidden = paths[0].name === null));
    this.mesh = new MeshPane(this);
    this.graph = new GraphPane(this);
    this.panes = [...(data.leaves ? [new TreePane(this)] : []), this.mesh, this.graph];
    this.panes.forEach((pane) => pane.resize());
    this.activate(this.panes[0]);
    this.listen();
    this.refresh();
  }

  get speed() {
    return Number(element('speed').value);
  }

  /** Chooses the pane that the keys and buttons zoom and pan. */
  activate(active) {
    this.active = active;
    for (const pane of this.panes) pane.section.classList.toggle('active', pane === active);
  }

  /** Goes to the start of another path. The mesh keeps its view, so that inputs can be compared. */
  choose(index) {
    this.pause();
    element('path').selectedIndex = (index + paths.length) % paths.length;
    this.sequence = new Sequence(paths[element('path').selectedIndex], this.sequence.byRounds);
    this.turn = undefined;
    this.point(undefined);
    this.graph.load();
    this.refresh();
  }

  goTo(position) {
    const { sequence } = this;
    const before = sequence.position;
    sequence.goTo(position);
    const isSeen = Math.abs(sequence.position - before) === 1 && !stillness.matches && !(this.playing && this.speed > 2);
    this.turn = isSeen && {
      flips: sequence.step(Math.min(before, sequence.position)),
      isForward: sequence.position > before,
      began: performance.now(),
    };
    this.refresh();
  }

  jump(position) {
    this.pause();
    this.goTo(position);
  }

  /** The flips whose edges are turning on screen, and how far they have turned. */
  turning() {
    if (!this.turn) return undefined;
    const time = (performance.now() - this.turn.began) / Player.TURN_MS;
    if (time >= 1) {
      this.turn = undefined;
      this.follow();
      return undefined;
    }
    this.mesh.invalidate();
    const share = time * time * (3 - 2 * time);
    return { flips: this.turn.flips, share: this.turn.isForward ? share : 1 - share };
  }

  togglePlay() {
    const { sequence } = this;
    if (this.playing) return this.pause();
    if (sequence.position === sequence.length) this.goTo(0);
    let [then, due] = [performance.now(), 1];
    const tick = (now) => {
      // A tab that was hidden resumes where it was.
      due += clamp((now - then) / 1000, 0, 0.5) * this.speed;
      then = now;
      this.playing = requestAnimationFrame(tick);
      if (due >= 1) this.goTo(sequence.position + Math.floor(due));
      due %= 1;
      if (sequence.position === sequence.length) this.pause();
    };
    this.playing = requestAnimationFrame(tick);
    element('play').textContent = 'Pause';
    element('status').ariaLive = 'off';
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = undefined;
    element('play').textContent = 'Play';
    element('status').ariaLive = 'polite';
  }

  follow() {
    const { next } = this.sequence;
    if (element('follow').checked && next.length && !this.turn) this.panes.forEach((pane) => pane.follow(next));
  }

  fit() {
    element('follow').checked = false;
    this.panes.forEach((pane) => pane.look(pane.centre, 1));
  }

  refresh() {
    const { length, position } = this.sequence;
    Object.assign(element('position'), { max: length, value: position });
    element('status').textContent = this.status();
    this.follow();
    this.panes.forEach((pane) => pane.invalidate());
  }

  status() {
    const { byRounds, length, next, position } = this.sequence;
    const count = (amount, noun) => `${grouped(amount)} ${noun}${amount === 1 ? '' : 's'}`;
    const unit = byRounds ? 'round' : NOUN;
    if (position === length) return `${data.goal} reached after ${count(length, unit)}`;
    const detail = byRounds ? count(next.length, NOUN) : this.name(next[0]);
    return `Next is ${unit} ${grouped(position + 1)} of ${grouped(length)}: ${detail}`;
  }

  name(flip) {
    const { remove, insert } = this.sequence.flips[flip];
    const edge = ([a, b]) => [a, b].map((vertex) => data.mesh.numbers[vertex]).sort((p, q) => p - q).join('-');
    const edges = `${edge(remove)} → ${edge(insert)}`;
    if (!data.leaves) return edges;
    return `${remove[0] < insert[0] ? `right at node ${remove[1]}` : `left at node ${remove[0]}`} (${edges})`;
  }

  /** Shows a flip in every pane, with a tip at the pointer. */
  point(flip, event) {
    if (flip !== this.pointed) this.panes.forEach((pane) => pane.invalidate());
    this.pointed = flip;
    const tip = element('tip');
    tip.hidden = flip === undefined;
    if (tip.hidden) return;
    const waits = this.graph.waitsFor[flip].map((earlier) => earlier + 1).join(', ') || 'no flip';
    tip.textContent = `Flip ${flip + 1}: ${this.name(flip)}\nRound ${this.sequence.flips[flip].round + 1}, waits for ${waits}`;
    tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 4)}px`;
    tip.style.top = `${event.clientY + 18}px`;
  }

  listen() {
    const by = (steps) => this.jump(this.sequence.position + steps);
    const buttons = {
      first: () => this.jump(0),
      back: () => by(-1),
      play: () => this.togglePlay(),
      forward: () => by(1),
      last: () => this.jump(this.sequence.length),
      'zoom-in': () => this.active.zoomBy(1.6),
      'zoom-out': () => this.active.zoomBy(1 / 1.6),
      fit: () => this.fit(),
      keys: () => element('help').showModal(),
    };
    for (const [id, action] of Object.entries(buttons)) element(id).addEventListener('click', action);
    element('position').addEventListener('input', ({ target }) => this.jump(target.valueAsNumber));
    element('path').addEventListener('change', ({ target }) => this.choose(target.selectedIndex));
    element('follow').addEventListener('change', () => this.follow());
    element('rounds').addEventListener('change', ({ target }) => {
      this.sequence.stepByRounds(target.checked);
      this.goTo(this.sequence.position);
    });
    // A control that was clicked would otherwise keep the space bar for itself.
    addEventListener('click', ({ detail }) => detail && document.activeElement.matches('footer :is(button, input)') && document.activeElement.blur());

    const changeSpeed = (notches) => {
      const select = element('speed');
      select.selectedIndex = clamp(select.selectedIndex + notches, 0, select.length - 1);
    };
    const turnTo = (steps) => paths.length > 1 && this.choose(element('path').selectedIndex + steps);
    const keys = {
      Home: buttons.first,
      ArrowLeft: buttons.back,
      ' ': buttons.play,
      ArrowRight: buttons.forward,
      End: buttons.last,
      PageUp: () => by(-Math.ceil(this.sequence.length / 10)),
      PageDown: () => by(Math.ceil(this.sequence.length / 10)),
      ArrowUp: () => changeSpeed(1),
      ArrowDown: () => changeSpeed(-1),
      '+': buttons['zoom-in'],
      '=': buttons['zoom-in'],
      '-': buttons['zoom-out'],
      0: buttons.fit,
      '?': buttons.keys,
      r: () => element('rounds').click(),
      n: () => turnTo(1),
      p: () => turnTo(-1),
      f: () => element('follow').click(),
      v: () => this.activate(this.panes[(this.panes.indexOf(this.active) + 1) % this.panes.length]),
    };
    const pans = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] };
    addEventListener('keydown', (event) => {
      const { key, target } = event;
      const isForControl = key === ' ' ? target.matches('button, select, [type=checkbox]') : target.matches('select') && /Up|Down/.test(key);
      if (event.ctrlKey || event.metaKey || event.altKey || element('help').open || isForControl) return;
      const action = event.shiftKey && pans[key] ? () => this.active.pan(pans[key]) : (keys[key] ?? keys[key.toLowerCase()]);
      if (!action) return;
      event.preventDefault();
      action();
    });
  }
}

const player = new Player();
