%classpath example-71b290c.jar
void print(String name, double value) { System.out.println(name + " = " + value); }
double error(double[] one, double[] other) {
  return IntStream.range(0, one.length).mapToDouble(i -> Math.abs(one[i] - other[i])).max().orElseThrow();
}
// exp(cos θ) of each rotation's angle
double[] truth(Points z) { return Arrays.stream(z.column(3)).map(w -> Math.exp(2 * w * w - 1)).toArray(); }

Manifold rotations = Plugins.installed().manifolds().get("so3").create(Map.of());
Kernel family = Plugins.installed().kernelFamilies().get("rational-quadratic").on(rotations, Map.of("levels", 8));
Points x = rotations.randomPoints(150, 2);
Points z = rotations.randomPoints(50, 3);
print("evidence on rotations", Gp.prior(family).noise(0.01).condition(x, truth(x)).logEvidence());
var fitted = Gp.prior(family).noise(1e-4).fix("noise").fit(x, truth(x));
print("error of the family", error(fitted.mean(z), truth(z)));
print("error of its sample", error(fitted.sample(4).at(z), truth(z)));
var matern = Gp.prior(Matern.on(new Rotations()).levels(8)).noise(1e-4).fix("noise").fit(x, truth(x));
print("error of Matern", error(matern.mean(z), truth(z)));

// Without levels, the family is a mixture of heat kernels.
var sphere = Sphere.of(2);
Points even = sphere.evenPoints(40);
print("evidence on the sphere", Gp.prior(RationalQuadratic.on(sphere)).noise(0.01).condition(even, even.column(2)).logEvidence());

var mesh = Mesh.icosphere(2).eigensolver("lobpcg");
print("error of the eigenvalues", error(mesh.spectrum(16).eigenvalues(), mesh.eigensolver("dense").spectrum(16).eigenvalues()));
Points vertices = mesh.nodes();
double[] heights = IntStream.range(0, vertices.size()).mapToDouble(i -> mesh.nodePositions()[3 * i + 2]).toArray();
int[] seen = IntStream.range(0, vertices.size()).filter(i -> i % 3 == 0).toArray();
var onMesh = Gp.prior(RationalQuadratic.on(mesh).levels(16)).noise(1e-4).fix("noise")
    .fit(vertices.select(seen), Arrays.stream(seen).mapToDouble(i -> heights[i]).toArray());
print("error on the mesh", error(onMesh.mean(vertices), heights));

// It knows nothing of saving.
try { matern.save(Path.of("model.beltrami")); } catch (BeltramiException refusal) { System.out.println(refusal.getMessage()); }
