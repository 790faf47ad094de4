function start([before, after]) {
  const data = JSON.parse(document.getElementById('data').textContent);
  const trees = [before, after].filter(tree => tree);
  if (trees.length > 0) {
    if (before && after) before.traceTo(after);
    document.getElementById('charts').hidden = false;
    drawHistogram(data.histograms, data.boundBits);
    drawDepths(trees);
    const browser = new TreeBrowser(trees);
    if (data.plane) drawPlane(data.plane, trees, browser);
  }
  document.body.dataset.ready = '';
}

const loading = ['before', 'after'].map(Tree.load);
if (loading.some(tree => tree instanceof Promise)) Promise.all(loading).then(start);
else start(loading);
