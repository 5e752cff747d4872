// Drives the pages in $PAGES, which tests/it/browser.rs writes, and leaves screenshots there.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const file = (name) => join(process.env.PAGES, name);
const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const executablePath = process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);
assert.ok(executablePath, 'put Chromium on the PATH, or name it in CHROMIUM');
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
after(() => browser.close());

const [VERMILION, BLUE, YELLOW] = ['213,94,0', '0,114,178', '251,240,166'];

/** A test on one page, offline, which also fails on any error and any request for another file. */
function onPage(name, title, body, options = {}) {
  test(title, async () => {
    const page = await browser.newPage({ offline: true, reducedMotion: 'reduce', viewport: { width: 1280, height: 760 }, ...options });
    const [url, faults] = [pathToFileURL(file(`${name}.html`)).href, []];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
    page.on('request', (request) => request.url() === url || faults.push(request.url()));
    await page.goto(url);
    await body(page);
    await painted(page);
    assert.deepEqual(faults, []);
    await page.close();
  });
}

const painted = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
const status = (page) => page.textContent('#status');
const view = (page, pane) => page.evaluate((id) => ({ zoom: player[id].zoom, centre: player[id].centre }), pane);

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function screenshot(page, name) {
  await painted(page);
  await page.screenshot({ path: file(`${name}.png`) });
}

/** The number of a pane's pixels that have a colour. */
async function area(page, pane, colour) {
  await painted(page);
  return page.$eval(`#${pane} canvas`, (canvas, wanted) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    copy.drawImage(canvas, 0, 0);
    const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    const [value] = new Uint32Array(Uint8Array.of(...wanted.split(','), 255).buffer);
    return pixels.filter((pixel) => pixel === value).length;
  }, colour);
}

/** Where on the page a flip's node is, or the middle of the edge that it removes. */
function placeOf(page, pane, flip) {
  return page.evaluate(([id, index]) => {
    const [a, b] = player.sequence.flips[index].remove;
    const [x, y] = id === 'graph' ? player.graph.at(index) : player.mesh.at(a).map((v, i) => (v + player.mesh.at(b)[i]) / 2);
    const box = player[id].canvas.getBoundingClientRect();
    return [box.x + x, box.y + y];
  }, [pane, flip]);
}

/** The edges that the page shows and the target lacks. */
async function strayEdges(page, name) {
  const target = new Set(readFileSync(file(`${name}.target`), 'utf8').split('\n'));
  const edges = await page.evaluate(() => player.sequence.edges.map(([a, b]) => `${data.mesh.numbers[a]}-${data.mesh.numbers[b]}`).join());
  return edges.split(',').filter((edge) => !target.has(edge)).length;
}

onPage('example', 'states the bound and steps by flips, with the numbers of the input', async (page) => {
  assert.equal(await page.textContent('h1'), 'Flip distance 9');
  assert.ok(await page.isHidden('#path'));
  assert.match(await page.textContent('#grounds'), /shortest\. Proof: each edge that the target lacks/);
  assert.equal(await status(page), 'Next is flip 1 of 9: 1-6 → 5-7');
  assert.ok((await area(page, 'mesh', VERMILION)) > 500 && (await area(page, 'mesh', YELLOW)) > 500);
  assert.equal(await area(page, 'mesh', BLUE), 0);
  await press(page, 'ArrowLeft', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft');
  assert.equal(await status(page), 'Next is flip 3 of 9: 1-9 → 8-10');
  await page.click('#forward');
  await page.click('#forward');
  await screenshot(page, 'example');
  await press(page, 'End', 'ArrowRight');
  assert.equal(await status(page), 'Target reached after 9 flips');
  assert.equal((await area(page, 'mesh', VERMILION)) + (await area(page, 'mesh', YELLOW)), 0);
  assert.ok((await area(page, 'mesh', BLUE)) > 500);
  await page.fill('#position', '6');
  assert.match(await status(page), /flip 7 of 9/);
});

onPage('example', 'steps by rounds and keeps the next flip when the mode changes', async (page) => {
  await press(page, 'r');
  assert.equal(await status(page), 'Next is round 1 of 4: 4 flips');
  await press(page, 'ArrowRight');
  await screenshot(page, 'rounds');
  await press(page, 'ArrowRight');
  assert.equal(await status(page), 'Next is round 3 of 4: 1 flip');
  await press(page, 'r');
  assert.match(await status(page), /flip 6 of 9/);
});

onPage('example', 'plays, pauses and stops at the target', async (page) => {
  await page.click('#first');
  await press(page, 'Space');
  await page.waitForFunction(() => player.sequence.position >= 1);
  await press(page, 'Space');
  const paused = await status(page);
  await page.waitForTimeout(800);
  assert.equal(await status(page), paused);
  await press(page, 'ArrowUp', 'ArrowUp', 'Space');
  await page.getByText('Target reached').waitFor();
  assert.equal(await page.textContent('#play'), 'Play');
}, { reducedMotion: 'no-preference' });

onPage('example', 'links the graph and the mesh both ways', async (page) => {
  const picture = async (pane) => (await painted(page), page.$eval(`#${pane} canvas`, (canvas) => canvas.toDataURL()));
  const [mesh, graph] = [await picture('mesh'), await picture('graph')];
  await page.mouse.move(...(await placeOf(page, 'graph', 5)));
  assert.equal(await page.textContent('#tip'), 'Flip 6: 1-8 → 5-12\nRound 3, waits for 2, 5');
  assert.notEqual(await picture('mesh'), mesh);
  await screenshot(page, 'linked');
  await page.mouse.move(...(await placeOf(page, 'mesh', 6)));
  assert.match(await page.textContent('#tip'), /^Flip 7:/);
  assert.notEqual(await picture('graph'), graph);
  await page.mouse.click(...(await placeOf(page, 'mesh', 6)));
  assert.match(await status(page), /flip 7 of 9/);
  await page.mouse.click(...(await placeOf(page, 'graph', 1)));
  assert.match(await status(page), /flip 2 of 9/);
});

onPage('example', 'zooms and pans by mouse and by keyboard', async (page) => {
  const [fitted, before, [x, y]] = [await view(page, 'mesh'), await area(page, 'mesh', YELLOW), await placeOf(page, 'mesh', 0)];
  await press(page, '+', '+');
  assert.ok((await area(page, 'mesh', YELLOW)) > 1.5 * before);
  const zoomed = await view(page, 'mesh');
  await press(page, 'Shift+ArrowRight');
  assert.ok((await view(page, 'mesh')).centre[0] > zoomed.centre[0]);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -300);
  await page.waitForFunction((zoom) => player.mesh.zoom > zoom, zoomed.zoom);
  const [u, v] = await placeOf(page, 'mesh', 0);
  await page.mouse.down();
  await page.mouse.move(x + 40, y - 30);
  await page.mouse.up();
  assert.deepEqual((await placeOf(page, 'mesh', 0)).map((value, i) => Math.round(value - [u, v][i])), [40, -30]);
  assert.match(await status(page), /flip 1 of 9/);
  await press(page, '0');
  assert.deepEqual(await view(page, 'mesh'), fitted);
  await press(page, '?');
  assert.ok(await page.isVisible('#help'));
  await screenshot(page, 'keys');
});

onPage('example', 'fits a phone', async (page) => {
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  assert.ok((await area(page, 'mesh', YELLOW)) > 500);
  await screenshot(page, 'phone');
}, { viewport: { width: 390, height: 800 }, deviceScaleFactor: 2 });

onPage('trees', 'draws trees, and shows markup in names as text', async (page) => {
  assert.match(await page.textContent('#title'), /^<\/script><\/title><script>.*\{data\}<!--$/);
  assert.equal(await page.title(), await page.textContent('#title'));
  assert.equal(await page.evaluate(() => window.injected), undefined);
  assert.match(await page.textContent('h1'), /^Rotation distance between/);
  await press(page, 'ArrowRight', 'ArrowRight');
  assert.equal(await status(page), 'Next is rotation 3 of 8: right at node 2 (0-2 → 1-4)');
  assert.ok((await area(page, 'tree', YELLOW)) > 100);
  await screenshot(page, 'trees');
  await press(page, 'End');
  assert.equal(await area(page, 'tree', VERMILION), 0);
  assert.equal(await strayEdges(page, 'trees'), 0);
});

onPage('same', 'has nothing to play when start and target are the same', async (page) => {
  await press(page, 'f', 'Space', 'ArrowRight', 'r', '+', 'PageDown');
  assert.equal(await status(page), 'Target reached after 0 rounds');
});

for (const name of ['large', 'huge']) {
  onPage(name, `reaches the target of the ${name} mesh either way, and follows a flip`, async (page) => {
    const atStart = await strayEdges(page, name);
    assert.ok(atStart > 100);
    for (const _ of ['by flips', 'by rounds']) {
      await press(page, 'End');
      assert.equal(await strayEdges(page, name), 0);
      await press(page, 'Home');
      assert.equal(await strayEdges(page, name), atStart);
      await press(page, 'r');
    }
    await press(page, 'PageDown', 'PageDown', 'PageDown');
    await screenshot(page, name);
    await press(page, 'f');
    assert.ok((await area(page, 'mesh', YELLOW)) > 500 && (await area(page, 'graph', YELLOW)) > 100);
    await screenshot(page, `${name}-followed`);
  });
}

onPage('rounds', 'a schedule is played by rounds from the start', async (page) => {
  assert.equal(await page.textContent('h1'), 'Fewest rounds: 4');
  assert.ok(await page.isChecked('#rounds'));
  assert.equal(await status(page), 'Next is round 1 of 4: 4 flips');
  await press(page, 'ArrowRight');
  assert.equal(await status(page), 'Next is round 2 of 4: 3 flips');
  await screenshot(page, 'rounds');
  await press(page, 'End');
  assert.equal(await status(page), 'Target reached after 4 rounds');
  await press(page, 'r');
  assert.equal(await status(page), 'Target reached after 9 flips');
});

for (const name of ['center', 'center-huge']) {
  onPage(name, `plays the path of each input to the ${name}`, async (page) => {
    assert.equal(await page.textContent('h1'), 'Centre of 3 triangulations: 35 flips in all');
    assert.deepEqual(await page.locator('#path option').allTextContents(), ['0: 5 flips', '1: 0 flips', '2: 30 flips']);
    for (const length of [5, 0, 30]) {
      assert.equal((await strayEdges(page, name)) > 0, length > 0);
      await press(page, 'End');
      assert.equal(await status(page), `Centre reached after ${length} flips`);
      assert.equal(await strayEdges(page, name), 0);
      await painted(page);
      await press(page, 'n');
    }
    assert.match(await status(page), /flip 1 of 5/);
    await press(page, 'p', 'ArrowRight');
    assert.match(await status(page), /flip 2 of 30/);
    await screenshot(page, name);
    await page.mouse.click(...(await placeOf(page, 'graph', 20)));
    assert.match(await status(page), /flip 21 of 30/);
    await page.selectOption('#path', { index: 0 });
    assert.match(await status(page), /flip 1 of 5/);
  });
}

onPage('center-trees', 'plays trees to their centre by rounds, and shows markup in names as text', async (page) => {
  assert.match(await page.textContent('h1'), /^Centre of 3 trees: \d+ rounds in all$/);
  assert.match(await page.textContent('#path option'), /^<\/script><\/title><script>/);
  assert.equal(await page.evaluate(() => window.injected), undefined);
  await press(page, 'p');
  assert.match(await status(page), /^Next is round 1 of/);
  assert.ok((await area(page, 'tree', YELLOW)) > 100);
  await screenshot(page, 'center-trees');
  await press(page, 'End');
  assert.equal(await strayEdges(page, 'center-trees'), 0);
});
