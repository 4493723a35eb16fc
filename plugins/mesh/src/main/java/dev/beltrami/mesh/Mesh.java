package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.SymmetricSparse;
import dev.beltrami.mesh.internal.fem.FaceWeights;
import dev.beltrami.mesh.internal.fem.Laplacian;
import dev.beltrami.mesh.internal.region.Ground;
import dev.beltrami.mesh.internal.surface.Component;
import dev.beltrami.mesh.internal.surface.GeodesicFront;
import dev.beltrami.mesh.internal.surface.Icosphere;
import dev.beltrami.mesh.internal.surface.Location;
import dev.beltrami.mesh.internal.surface.Locations;
import dev.beltrami.mesh.internal.surface.Stencils;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.plugin.Plugins;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A surface made of triangles, on which you can put a Gaussian process.
 *
 * <pre>{@code
 * Mesh surface = Mesh.read("scan.ply").largestComponent();
 * var kernel = Matern.on(surface).lengthScale(0.1);
 * double[] draw = Gp.prior(kernel).sample(1).at(surface.allVertices());
 * }</pre>
 *
 * <p>You need not clean the mesh first: boundaries, several components, duplicate faces and edges
 * with many faces are used as they are. Vertices and faces are numbered from 0, and lengths have
 * the unit of the coordinates. To mesh a country or a polygon, see {@link Region}.
 *
 * <p>Fields are linear on each face. By default −Δ is discretised by Galerkin finite elements, with
 * the consistent mass matrix and a Neumann boundary. Meshes that differ only in such options are
 * equal, and accept each other's points. A point is stored as three vertex numbers and their
 * barycentric weights. A mesh is immutable and thread-safe.
 */
public final class Mesh
    implements Manifold, DiscreteSpectrum, TangentFrames, Embedded, Drawable, Savable {
  private final Triangles triangles;
  private final int[] originalNumbers;
  private final int originalCount;
  private final Laplacian.Options options;
  private final MeshPlaces.@Nullable Site site;
  private final @Nullable FaceWeights weights;
  private final @Nullable MeshPlaces places;
  private final Laplacian laplacian;
  private final Locations locations;
  private final MeshEmbedding embedding;
  private final MeshSurface surface;
  private final HatFunctions hats;
  private final MeshSpectra spectra;
  private final double area;

  Mesh(
      Triangles triangles,
      int[] originalNumbers,
      int originalCount,
      Laplacian.Options options,
      MeshPlaces.@Nullable Site site,
      @Nullable FaceWeights weights) {
    this.triangles = triangles;
    this.originalNumbers = originalNumbers;
    this.originalCount = originalCount;
    this.options = options;
    this.site = site;
    this.weights = weights;
    places = site == null ? null : new MeshPlaces(this, triangles, site, weights);
    laplacian = new Laplacian(triangles, options, weights);
    locations = new Locations(triangles);
    Stencils stencils = new Stencils(triangles, site == null ? null : site.ground()::east);
    embedding = new MeshEmbedding(this, triangles, stencils);
    surface = new MeshSurface(this, triangles, stencils, options.dirichlet());
    hats = new HatFunctions(this, stencils, laplacian);
    spectra = new MeshSpectra(this, hats, laplacian);
    area =
        weights == null
            ? triangles.totalArea()
            : IntStream.range(0, triangles.faceCount())
                .mapToDouble(face -> triangles.area(face) * weights.mass()[face])
                .sum();
  }

  static Mesh of(Triangles triangles) {
    return of(triangles, IntStream.range(0, triangles.vertexCount()).toArray());
  }

  static Mesh of(Triangles triangles, int[] originalNumbers) {
    int count = originalNumbers[originalNumbers.length - 1] + 1;
    return new Mesh(triangles, originalNumbers, count, Laplacian.Options.DEFAULT, null, null);
  }

  static Mesh of(Triangles triangles, MeshPlaces.Site site, @Nullable FaceWeights weights) {
    int[] numbers = IntStream.range(0, triangles.vertexCount()).toArray();
    return new Mesh(triangles, numbers, numbers.length, Laplacian.Options.DEFAULT, site, weights);
  }

  /**
   * Makes a mesh from arrays.
   *
   * @param vertices a row (x, y, z) for each vertex, in any one unit
   * @param faces a row of three vertex numbers, counted from 0, for each triangle
   * @throws BeltramiException if a row does not have three entries, a coordinate is not finite, a
   *     face names a vertex that does not exist, or the total area is zero
   */
  public static Mesh of(double[][] vertices, int[][] faces) {
    return of(Triangles.of(vertices, faces));
  }

  /**
   * Reads a mesh from a PLY, OBJ, OFF, STL, Gmsh, VTK, GIFTI or FreeSurfer file, or from a format
   * that a plugin adds. Polygons are split into triangles. Flaws such as duplicate faces are kept,
   * and a notice counts them.
   *
   * @param file the file, which may be gzipped. Its ending chooses the format, except that
   *     FreeSurfer's files are recognised by their content
   * @throws BeltramiException if the file is missing, broken, of an unknown format or without faces
   */
  public static Mesh read(Path file) {
    return MeshFiles.read(file);
  }

  /** As {@link #read(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Mesh read(String file) {
    return read(InputFiles.path(file));
  }

  /**
   * Approximates the unit sphere by a subdivided icosahedron.
   *
   * @param subdivisions n, from 0 to 9
   * @return a mesh of 10 × 4ⁿ + 2 vertices
   * @throws BeltramiException if n is outside that range
   */
  public static Mesh icosphere(int subdivisions) {
    return of(Icosphere.of(subdivisions));
  }

  /** Returns the number of vertices, including any that belong to no face. */
  public int vertexCount() {
    return triangles.vertexCount();
  }

  /** The number of triangles. */
  public int faceCount() {
    return triangles.faceCount();
  }

  @Override
  public int dimension() {
    return 2;
  }

  /**
   * Returns the surface area. After {@link #relativeLengthScale}, each face counts as its area
   * divided by the square of its factor.
   */
  @Override
  public double volume() {
    return area;
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == OrientedSurface.class) {
      return whyNot(type).isEmpty() ? Optional.of(type.cast(surface)) : Optional.empty();
    }
    if (type == Regional.class || (type == Geographic.class && isOnGlobe())) {
      return Optional.ofNullable(places).map(type::cast);
    }
    return type == FiniteElements.class
        ? Optional.of(type.cast(hats))
        : Manifold.super.capability(type);
  }

  @Override
  public Optional<String> whyNot(Class<?> type) {
    if (type == OrientedSurface.class) {
      return weights == null
          ? surface.orientation().fault()
          : Optional.of("Its length scale varies, and Hodge fields need one that does not.");
    } else if (type == Regional.class && site == null) {
      return Optional.of(
          "Only a mesh that was made from a Region has map coordinates. Use nearest(positions) or vertices(numbers) to make points of this one.");
    } else if (type == Geographic.class && !isOnGlobe()) {
      return Optional.of("Only the mesh of a Region on the globe has latitudes and longitudes.");
    }
    return Optional.empty();
  }

  private boolean isOnGlobe() {
    return site != null && site.ground().isGlobe();
  }

  /**
   * Returns this mesh with its faces flipped where necessary, so that all faces of a component have
   * the orientation of its first. Hodge kernels need this. Vertices and faces keep their numbers.
   *
   * @throws BeltramiException if the surface is not an orientable manifold, or has a face of zero
   *     area
   */
  public Mesh oriented() {
    return new Mesh(
        new Triangles(triangles.positions, surface.orientation().orientedCorners()),
        originalNumbers,
        originalCount,
        options,
        site,
        weights);
  }

  /**
   * Splits this mesh into its connected components. Each numbers its vertices and faces from 0, in
   * their old order; see {@link #originalVertexNumbers}.
   *
   * @return the components, beginning with the one that has the most faces
   */
  public List<Mesh> components() {
    return Component.allOf(triangles).map(this::part).toList();
  }

  /**
   * Returns the connected component that has the most faces, which removes the stray fragments of a
   * scan. Its vertices are renumbered; see {@link #originalVertexNumbers}.
   */
  public Mesh largestComponent() {
    return part(Component.allOf(triangles).findFirst().orElseThrow());
  }

  private Mesh part(Component component) {
    return new Mesh(
        component.triangles(),
        component.vertices().map(vertex -> originalNumbers[vertex]).toArray(),
        originalCount,
        options,
        site,
        weights == null ? null : weights.select(component.faces()));
  }

  /**
   * Relates the vertices of a component to those of the whole mesh.
   *
   * @return for each vertex, its number in the original file or arrays, counted from 0
   */
  public int[] originalVertexNumbers() {
    return originalNumbers.clone();
  }

  Triangles triangles() {
    return triangles;
  }

  /** The number of vertices of the file or arrays from which this mesh was cut. */
  int originalVertexCount() {
    return originalCount;
  }

  /**
   * Returns the numbers of the boundary vertices, in ascending order. An edge is on the boundary if
   * it belongs to exactly one face.
   */
  public int[] boundaryVertices() {
    return triangles.boundaryVertices();
  }

  /**
   * Returns this mesh with a Dirichlet condition, so that every field is zero on the boundary.
   *
   * @throws BeltramiException if the mesh has no boundary
   */
  public Mesh dirichlet() {
    if (boundaryVertices().length == 0) {
      throw new BeltramiException(
          "A Dirichlet condition needs a boundary, and " + this + " has none.");
    }
    return with(
        new Laplacian.Options(true, options.lumped(), options.delaunay(), options.solver()));
  }

  /**
   * Returns this mesh with a Neumann condition, so that there is no flux through the boundary. This
   * is the default.
   */
  public Mesh neumann() {
    return with(
        new Laplacian.Options(false, options.lumped(), options.delaunay(), options.solver()));
  }

  /**
   * Returns this mesh with a lumped, or diagonal, mass matrix, which gives a third of each face's
   * area to each of its corners. The default is the consistent mass matrix.
   */
  public Mesh lumpedMass() {
    return with(
        new Laplacian.Options(options.dirichlet(), true, options.delaunay(), options.solver()));
  }

  /**
   * Returns this mesh with its matrices built on the intrinsic Delaunay triangulation, which is
   * more accurate where triangles are thin. Points and interpolation still use the faces as given.
   *
   * @throws BeltramiException if the mesh has a barrier or a {@link #relativeLengthScale}
   */
  public Mesh intrinsicDelaunay() {
    return with(
        new Laplacian.Options(options.dirichlet(), options.lumped(), true, options.solver()));
  }

  /**
   * Returns this mesh with a chosen eigensolver. By default the solver is chosen by the size of the
   * mesh.
   *
   * @param name {@code "dense"}, {@code "slicing"}, or the name of a solver that a plugin adds
   * @throws BeltramiException if no such solver is installed
   */
  public Mesh eigensolver(String name) {
    String known = Plugins.installed().eigensolvers().get(name).name();
    return with(
        new Laplacian.Options(options.dirichlet(), options.lumped(), options.delaunay(), known));
  }

  /**
   * Returns this mesh with a length scale that varies with position. In each face, a kernel's
   * length scale is multiplied by a factor, as if the face were smaller by that factor. The
   * variance stays the same everywhere as long as the factor changes little over one length scale.
   * The factors multiply any earlier ones, and distances do not change. For coasts, use {@link
   * Region#barrier}.
   *
   * @param factors a function that gives the factor at each point. It is called once, with the
   *     centres of the faces
   * @throws BeltramiException unless it gives a positive, finite number for each face, or if the
   *     mesh uses {@link #intrinsicDelaunay}
   */
  public Mesh relativeLengthScale(Function<Points, double[]> factors) {
    double[] values =
        factors.apply(
            Location.batch(this, faceCount(), face -> Location.centroid(triangles, face)));
    if (values.length != faceCount()) {
      throw new BeltramiException(
          "There are " + faceCount() + " faces but " + values.length + " factors.");
    }
    for (int face = 0; face < values.length; face++) {
      Numbers.requirePositive(values[face], "The factor on the length scale in face " + face);
    }
    FaceWeights own = FaceWeights.ofLengths(values);
    return new Mesh(
        triangles,
        originalNumbers,
        originalCount,
        options,
        site,
        weights == null ? own : weights.times(own));
  }

  private Mesh with(Laplacian.Options other) {
    return other.equals(options)
        ? this
        : new Mesh(triangles, originalNumbers, originalCount, other, site, weights);
  }

  /**
   * Returns the stiffness matrix, whose entries are ∫ ∇φᵢ · ∇φⱼ for the piecewise-linear basis
   * functions φ. It has a row for every vertex, including those on a Dirichlet boundary.
   */
  public SymmetricSparse stiffness() {
    return laplacian.elements().stiffness();
  }

  /**
   * Returns the mass matrix, whose entries are ∫ φᵢ φⱼ, or its diagonal form after {@link
   * #lumpedMass}. It has a row for every vertex.
   */
  public SymmetricSparse mass() {
    return laplacian.elements().mass();
  }

  /**
   * Computes the lowest eigenpairs of −Δ, or reads them from the cache on disk.
   *
   * @param levels the number of eigenpairs, from 1 to {@link #levelCount}
   * @throws BeltramiException if the number is outside that range, or if the faces are too thin for
   *     the eigenvalues to be computed
   */
  @Override
  public MeshSpectrum spectrum(int levels) {
    return spectra.of(levels);
  }

  /**
   * Returns the number of eigenpairs that a kernel uses by default. That is all of them if no
   * component has more than 500 free vertices. Otherwise it is those up to and including the
   * eigenvalue at which one component has 500.
   */
  @Override
  public int defaultLevels() {
    return laplacian.defaultCount();
  }

  /**
   * Returns the total number of eigenpairs. There is one for each free vertex, which is a vertex of
   * the surface that is not on a Dirichlet boundary.
   */
  @Override
  public int levelCount() {
    return laplacian.unknowns().length;
  }

  /**
   * Returns the number of zero eigenvalues. There is one for each connected component that has no
   * Dirichlet boundary.
   */
  @Override
  public int zeroLevels() {
    return laplacian.nullity();
  }

  /**
   * Returns the given vertices as points.
   *
   * @param numbers vertex numbers, counted from 0
   * @throws BeltramiException if there is no such vertex
   */
  public Points vertices(int... numbers) {
    return Location.batch(this, numbers.length, index -> locations.vertex(numbers[index]));
  }

  /** Returns every vertex as a point, in order. */
  public Points allVertices() {
    return Location.batch(this, vertexCount(), Location::vertex);
  }

  /**
   * Makes points inside faces.
   *
   * @param faces the number of each point's face, counted from 0
   * @param weights for each point, the barycentric weights of its face's three corners, which are
   *     not negative and sum to 1
   * @throws BeltramiException if the arrays differ in length, a face does not exist or has no area,
   *     or the weights are not valid
   */
  public Points inFaces(int[] faces, double[][] weights) {
    if (faces.length != weights.length) {
      throw new BeltramiException(
          "There are " + faces.length + " faces but " + weights.length + " rows of weights.");
    }
    return checked(faces.length, index -> locations.inFace(faces[index], weights[index]));
  }

  /**
   * Finds the point of the surface that is nearest to each position, however far away it is.
   *
   * @param positions a row (x, y, z) for each, in the mesh's unit
   * @throws BeltramiException unless every row has three finite numbers
   */
  public Points nearest(double[][] positions) {
    return checked(positions.length, index -> locations.nearest(positions[index]));
  }

  /**
   * Makes points on a mesh that was made from a {@link Region} on the globe.
   *
   * @param latitudes in degrees north, from −90 to 90
   * @param longitudes in degrees east, in any range
   * @throws BeltramiException if the mesh is of another kind, the arrays differ in length, or a
   *     place lies outside the mesh. The message names the first such place
   */
  public Points latLon(double[] latitudes, double[] longitudes) {
    return require(Geographic.class, "Reading latitudes and longitudes")
        .latLon(latitudes, longitudes);
  }

  /**
   * One place on a mesh that was made from a {@link Region} on the globe.
   *
   * @param latitude in degrees north, from −90 to 90
   * @param longitude in degrees east, in any range
   * @return a set of one point
   * @throws BeltramiException if the place lies outside the mesh
   */
  public Points latLon(double latitude, double longitude) {
    return latLon(new double[] {latitude}, new double[] {longitude});
  }

  /**
   * Makes points on a mesh that was made from a {@link Region} on the plane.
   *
   * @param x the first coordinate of each place, in the region's unit
   * @param y the second coordinate of each place
   * @throws BeltramiException if the mesh is of another kind, the arrays differ in length, or a
   *     place lies outside the mesh. The message names the first such place
   */
  public Points xy(double[] x, double[] y) {
    if (isOnGlobe()) {
      throw new BeltramiException(this + " lies on the globe. Use latLon(latitudes, longitudes).");
    }
    require(Regional.class, "Reading x and y");
    return at(x, y);
  }

  /** As {@link #xy(double[], double[])}, for one place. */
  public Points xy(double x, double y) {
    return xy(new double[] {x}, new double[] {y});
  }

  Points at(double[] first, double[] second) {
    Ground.requirePairs(first, second);
    return checked(first.length, index -> fromRow(new double[] {first[index], second[index]}));
  }

  /**
   * Returns the map coordinates of points of this mesh.
   *
   * @return a row for each point: (x, y) on the plane, or (latitude, longitude) in degrees
   * @throws BeltramiException if the mesh was not made from a {@link Region}
   */
  public double[][] places(Points points) {
    return require(Regional.class, "Finding places").places(points);
  }

  /**
   * Makes points from rows of numbers.
   *
   * @param rows for each point, a vertex number, a position (x, y, z) on the surface, or the three
   *     vertices of a face and their weights. On the mesh of a {@link Region}, a row may also be
   *     (x, y) or (latitude, longitude)
   * @throws BeltramiException if a row is not a point of the mesh. A position may be off the
   *     surface by 1e-6 of the mesh's diameter; for others, use {@link #nearest}
   */
  @Override
  public Points points(double[][] rows) {
    return checked(rows.length, index -> fromRow(rows[index]));
  }

  private Location fromRow(double[] row) {
    return row.length == 2 && places != null
        ? places.locate(row[0], row[1])
        : locations.fromRow(row);
  }

  private Points checked(int count, IntFunction<Location> source) {
    return Location.batch(
        this,
        count,
        index -> {
          try {
            return source.apply(index);
          } catch (BeltramiException exception) {
            throw new BeltramiException(
                "Point " + index + ": " + exception.getMessage(), exception);
          }
        });
  }

  @Override
  public Points randomPoints(int count, long seed) {
    return Location.batch(this, Seeds.requireCount(count, "points"), locations.uniform(seed));
  }

  /** Vertex 0. */
  @Override
  public Points basePoint() {
    return vertices(0);
  }

  /**
   * Chooses well-spread vertices by farthest-point sampling: each is as far as possible from those
   * chosen before it.
   *
   * @param count how many vertices to choose
   * @param first the number of the vertex to start from
   * @return the vertex numbers, in the order in which they were chosen
   * @throws BeltramiException if the surface has fewer vertices than that, or the first does not
   *     exist
   */
  public int[] farthestVertices(int count, int first) {
    return GeodesicFront.farthestVertices(triangles, count, locations.vertex(first).first());
  }

  /**
   * Computes approximate geodesic distances. Each point of the smaller set costs one pass over the
   * mesh. The distances between a set and itself are made symmetric by averaging.
   *
   * @return a row for each point of x and a column for each point of z, in the mesh's unit. The
   *     distance between different components is infinite
   */
  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    return GeodesicFront.distances(triangles, x.requireOn(this), z.requireOn(this));
  }

  @Override
  public DMatrixRMaj embed(Points points) {
    return DMatrixRMaj.wrap(points.size(), 3, positions(points));
  }

  /**
   * Returns the two directions in which vectors and gradients are given. Inside a face, they run
   * along its first side and across it. At a vertex, they are perpendicular to the mean normal. On
   * the mesh of a {@link Region}, they are east and north, or x and y.
   */
  @Override
  public DMatrixRMaj frames(Points points) {
    return embedding.frames(points);
  }

  /** Estimates the mean curvature at each vertex, and interpolates it over the faces. */
  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    return embedding.meanCurvature(points);
  }

  /** Steps in the tangent plane, and returns to the nearest point of the surface. */
  @Override
  public Points move(Points points, double[] steps) {
    return embedding.move(points, steps);
  }

  @Override
  public double[] positions(Points points) {
    double[] positions = new double[3 * points.requireOn(this).size()];
    for (int point = 0; point < points.size(); point++) {
      Location.of(points, point).position(triangles).store(positions, point);
    }
    return positions;
  }

  @Override
  public Points nodes() {
    return allVertices();
  }

  @Override
  public int[] cells() {
    return triangles.corners.clone();
  }

  @Override
  public int nodesPerCell() {
    return 3;
  }

  /**
   * Returns the axis that points up in figures: y, as in most mesh files, or on the globe the axis
   * through the poles.
   */
  @Override
  public int upAxis() {
    return isOnGlobe() ? 2 : 1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Mesh mesh
        && Arrays.equals(triangles.corners, mesh.triangles.corners)
        && Arrays.equals(triangles.positions, mesh.triangles.positions)
        && (site == null) == (mesh.site == null);
  }

  @Override
  public int hashCode() {
    return Objects.hash(vertexCount(), faceCount(), triangles.position(0));
  }

  @Override
  public SavedForm savedForm() {
    return SavedMesh.write(this, options, site, weights);
  }

  @Override
  public String toString() {
    return "Mesh("
        + vertexCount()
        + " vertices, "
        + faceCount()
        + " faces"
        + (site == null ? "" : isOnGlobe() ? ", on the globe" : ", on the plane")
        + (weights == null ? "" : ", varying length scale")
        + (options.dirichlet() ? ", Dirichlet" : "")
        + (options.lumped() ? ", lumped mass" : "")
        + (options.delaunay() ? ", intrinsic Delaunay" : "")
        + ")";
  }
}
