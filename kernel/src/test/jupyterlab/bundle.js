// Bundles the extensions in package.json into app/, in the layout that jupyterlab_server serves.

const fs = require('node:fs');
const esbuild = require('esbuild');

const THEME = '@jupyterlab/theme-light-extension';
const extensions = Object.keys(require('./package.json').dependencies).filter(name => name.endsWith('-extension'));
const having = file => extensions.filter(name => fs.existsSync(`node_modules/${name}/${file}`));

const page = `
  import { JupyterLab } from '@jupyterlab/application';
  ${extensions.map((name, index) => `import extension${index} from '${name}';`).join('\n')}
  ${having('style/index.js').map(name => `import '${name}/style/index.js';`).join('\n')}
  window.lab = new JupyterLab();
  lab.registerPlugins([${extensions.map((_, index) => `extension${index}`)}].flat());
  lab.start();`;

// JupyterLab is written for webpack. There, ~ begins the name of a package, and an icon is text in a
// script but a URL in a style sheet.
const likeWebpack = {
  name: 'like webpack',
  setup(build) {
    build.onResolve({ filter: /^~/ }, ({ path }) => ({ path: require.resolve(path.slice(1)) }));
    build.onResolve({ filter: /\.svg(#.*)?$/ }, ({ kind, path, resolveDir }) =>
      kind === 'url-token' ? { path: `${resolveDir}/${path.split('#')[0]}`, namespace: 'url' } : undefined);
    build.onLoad({ filter: /./, namespace: 'url' }, ({ path }) => ({ contents: fs.readFileSync(path), loader: 'dataurl' }));
  },
};

async function main() {
  fs.rmSync('app', { recursive: true, force: true });
  fs.writeFileSync('lab.js', page);
  await esbuild.build({
    entryPoints: { 'static/lab': 'lab.js', [`themes/${THEME}/index`]: `node_modules/${THEME}/style/theme.css` },
    outdir: 'app',
    assetNames: 'static/[name]-[hash]',
    bundle: true,
    format: 'esm',
    // These are large, and are loaded only for diagrams.
    external: ['mermaid', '@mermaid-js/*'],
    // MathJax looks for its version on the disk unless it is told one.
    define: { global: 'globalThis', 'process.env.NODE_ENV': '"production"', PACKAGE_VERSION: '"3"' },
    loader: { '.svg': 'text', '.raw.css': 'text', '.png': 'file', '.eot': 'file', '.ttf': 'file', '.woff': 'file', '.woff2': 'file' },
    plugins: [likeWebpack],
    logLevel: 'error',
  });
  fs.copyFileSync('index.html', 'app/static/index.html');
  for (const name of having('schema')) {
    fs.cpSync(`node_modules/${name}/schema`, `app/schemas/${name}`, { recursive: true });
    fs.copyFileSync(`node_modules/${name}/package.json`, `app/schemas/${name}/package.json.orig`);
  }
}

main();
