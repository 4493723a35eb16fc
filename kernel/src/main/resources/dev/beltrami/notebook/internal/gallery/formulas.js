// Sets the formulas that Jupyter would, and skips the elements that it skips.
const environments = ["equation", "equation*", "align", "align*", "gather", "gather*"];
renderMathInElement(document.body, {
  delimiters: [
    { left: "$$", right: "$$", display: true },
    { left: "$", right: "$", display: false },
    ...environments.map((name) => ({ left: `\\begin{${name}}`, right: `\\end{${name}}`, display: true })),
  ],
  ignoredClasses: ["tex2jax_ignore"],
  throwOnError: false,
  strict: false,
});
