const PLANE = { left: 76, top: 8, side: 340, width: 460, height: 386 };

// Draws the shapes of PlanePicture, which are lists x, y, x, y, … in the unit square.
function drawPlane(plane, trees, browser, chosen = 0) {
  const section = document.getElementById('plane'), view = plane.windows[chosen];
  section.hidden = false;
  if (!view) {
    section.querySelector('.hint').textContent = 'K has too many rows, or too long numbers, to draw.';
    return;
  }
  if (plane.windows.length > 1) {
    tabs(section.querySelector('.tabs'), plane.windows.map(({ name }) => name), chosen, i => drawPlane(plane, trees, browser, i));
  }
  section.querySelector('.pair').replaceChildren(...trees.map(tree => planeFigure(plane.names, view, tree, browser)));
}

function planeFigure(names, view, tree, browser) {
  const x = part => PLANE.left + part * PLANE.side, y = part => PLANE.top + (1 - part) * PLANE.side;
  const path = (shape, style) => shape?.length
    && svg('path', { class: style, d: `M${shape.map((part, i) => (i % 2 ? y : x)(part).toFixed(2)).join(' ')}Z` });
  const [across, up] = view.axes, splits = view[tree.name];
  const styleOf = node => tree.name === 'before' ? 'before' : CHANGES[tree.change[node]].style;
  const dot = Math.min(2.5, 40 / Math.max(across.integers.length, up.integers.length) + 0.3);
  const picture = svg('svg', { viewBox: `0 0 ${PLANE.width} ${PLANE.height}`, role: 'img', 'aria-label': `K and the splits, ${tree.name}` },
    path([0, 0, 1, 0, 1, 1, 0, 1], 'grid'),
    ...across.integers.map(part => path([part, 0, part, 1], 'grid')),
    ...up.integers.map(part => path([0, part, 1, part], 'grid')),
    path(view.body, area(view.body) < 1e-3 ? 'body thin' : 'body'),
    ...splits.map(({ node, strip, left, right }) => svg('g', { class: `split ${styleOf(node)}`, click: () => browser.find(tree, node, true) },
      svg('title', {}, `node ${node}: ${tree.label(node)}`), path(strip, 'solid'), path(left, 'curve'), path(right, 'curve'))),
    path(view.goal, 'dashed'),
    ...across.integers.flatMap(u => up.integers.map(v => svg('circle', { class: 'lattice', cx: x(u), cy: y(v), r: dot }))),
    ...across.ticks.map(([part, text]) => svg('text', { x: x(part), y: y(0) + 15, 'text-anchor': 'middle' }, text)),
    ...up.ticks.map(([part, text]) => svg('text', { x: x(0) - 6, y: y(part) + 4, 'text-anchor': 'end' }, text)),
    svg('text', { x: x(0.5), y: y(0) + 32, 'text-anchor': 'middle' }, names[0]),
    svg('text', { transform: `translate(${x(1) + 10} ${y(0.5)}) rotate(90)`, 'text-anchor': 'middle' }, names[1]));
  picture.classList.toggle('crowded', splits.length > 50);
  const kinds = tree.name === 'before' ? [{ style: 'before', name: 'split' }] : new Set(splits.map(({ node }) => CHANGES[tree.change[node]]));
  const shown = splits.length < tree.splits ? `the top ${count(splits.length)} of ` : '';
  return html('figure', {},
    html('figcaption', {}, `${tree.name === 'before' ? 'Before' : 'After'}: ${shown}${plural(tree.splits, 'split')}`,
      html('div', { class: 'legend' },
        html('span', { class: 'good' }, view.body.length ? 'K' : 'K is empty'),
        ...[...kinds].map(({ style, name }) => html('span', { class: style }, name)),
        view.goal && '╌ claimed bound')),
    picture);
}

function area(shape) {
  let twice = 0;
  for (let i = 0; i < shape.length; i += 2) {
    twice += shape[i] * shape[(i + 3) % shape.length] - shape[i + 1] * shape[(i + 2) % shape.length];
  }
  return Math.abs(twice) / 2;
}
