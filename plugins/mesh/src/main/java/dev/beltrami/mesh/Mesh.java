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
 * A triangle mesh as a manifold. Any set of triangles will do: boundaries, several components,
 * duplicate faces and edges with many faces are taken as they stand. Immutable and thread-safe.
 *
 * <p>Functions are linear on each face. By default −Δ is discretised by Galerkin's method with the
 * consistent mass matrix and a Neumann boundary. Meshes that differ only in such options are equal,
 * and share their points. A point's coordinates are three vertex numbers and their weights.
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

  /** A mesh from x, y and z of each vertex, and three vertex numbers, from 0, for each face. */
  public static Mesh of(double[][] vertices, int[][] faces) {
    return of(Triangles.of(vertices, faces));
  }

  /** Reads a file, gzipped or not, in any installed format. */
  public static Mesh read(Path file) {
    return MeshFiles.read(file);
  }

  /** As {@link #read(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static Mesh read(String file) {
    return read(InputFiles.path(file));
  }

  /** The unit sphere as an icosahedron subdivided n times, with 10 × 4ⁿ + 2 vertices. */
  public static Mesh icosphere(int subdivisions) {
    return of(Icosphere.of(subdivisions));
  }

  /** The number of vertices, with any that are in no face. */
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

  /** The area. With {@link #relativeLengthScale}, each face counts as its area / factor². */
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
      return Optional.of("Only a mesh that was made from a Region has places.");
    } else if (type == Geographic.class && !isOnGlobe()) {
      return Optional.of("Only the mesh of a Region on the globe has latitudes and longitudes.");
    }
    return Optional.empty();
  }

  private boolean isOnGlobe() {
    return site != null && site.ground().isGlobe();
  }

  /**
   * This mesh with faces turned so that each part's all run the way of its first. Vertices and
   * faces keep their numbers.
   *
   * @throws BeltramiException if it is not an orientable manifold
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

  /** The connected parts, the one with most faces first. Vertices and faces keep their order. */
  public List<Mesh> components() {
    return Component.allOf(triangles).map(this::part).toList();
  }

  /** The first of the {@link #components}. */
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

  /** For each vertex, its number in the file or arrays from which this mesh was cut. */
  public int[] originalVertexNumbers() {
    return originalNumbers.clone();
  }

  /** The number of vertices of the file or arrays from which this mesh was cut. */
  int originalVertexCount() {
    return originalCount;
  }

  /** The vertices of the edges that have exactly one face, in ascending order. */
  public int[] boundaryVertices() {
    return triangles.boundaryVertices();
  }

  /** This mesh with functions held at zero on its boundary. */
  public Mesh dirichlet() {
    if (boundaryVertices().length == 0) {
      throw new BeltramiException(
          "A Dirichlet condition needs a boundary, and " + this + " has none.");
    }
    return with(
        new Laplacian.Options(true, options.lumped(), options.delaunay(), options.solver()));
  }

  /** This mesh with no flux through its boundary, which is the default. */
  public Mesh neumann() {
    return with(
        new Laplacian.Options(false, options.lumped(), options.delaunay(), options.solver()));
  }

  /** This mesh with a diagonal mass matrix: a third of each face's area at each of its corners. */
  public Mesh lumpedMass() {
    return with(
        new Laplacian.Options(options.dirichlet(), true, options.delaunay(), options.solver()));
  }

  /**
   * This mesh with its matrices built on the intrinsic Delaunay triangulation, which is more
   * accurate where triangles are thin. Points and interpolation still use the faces as given.
   */
  public Mesh intrinsicDelaunay() {
    return with(
        new Laplacian.Options(options.dirichlet(), options.lumped(), true, options.solver()));
  }

  /**
   * This mesh with its spectrum found by the eigensolver of this name, and not one chosen by size.
   */
  public Mesh eigensolver(String name) {
    String known = Plugins.installed().eigensolvers().get(name).name();
    return with(
        new Laplacian.Options(options.dirichlet(), options.lumped(), options.delaunay(), known));
  }

  /**
   * This mesh with a length scale that varies with position: in each face, a kernel's length scale
   * is multiplied by a factor. It is as if the face were smaller by that factor, so the variance
   * stays the same everywhere as long as the factor changes little over one length scale. The
   * factors multiply any earlier ones. Distances do not change. For coasts, use {@link
   * Region#barrier}.
   *
   * @param factors evaluated once, at the centres of the faces
   * @throws BeltramiException unless it gives a positive, finite number for each face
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

  /** The matrix of ∫ ∇φᵢ · ∇φⱼ over all vertices. */
  public SymmetricSparse stiffness() {
    return laplacian.elements().stiffness();
  }

  /** The matrix of ∫ φᵢ φⱼ over all vertices. */
  public SymmetricSparse mass() {
    return laplacian.elements().mass();
  }

  /** The lowest eigenpairs, from the cache on disk if they are there. */
  @Override
  public MeshSpectrum spectrum(int levels) {
    return spectra.of(levels);
  }

  /**
   * All of them if no component has over 500 free vertices. Otherwise those up to the eigenvalue at
   * which a component has 500, with all its repeats.
   */
  @Override
  public int defaultLevels() {
    return laplacian.defaultCount();
  }

  /** The number of vertices at which a function is free. */
  @Override
  public int levelCount() {
    return laplacian.unknowns().length;
  }

  /** One for each connected part that no boundary holds at zero. */
  @Override
  public int zeroLevels() {
    return laplacian.nullity();
  }

  /** The vertices with these numbers. */
  public Points vertices(int... numbers) {
    return Location.batch(this, numbers.length, index -> locations.vertex(numbers[index]));
  }

  /** Every vertex, in order. */
  public Points allVertices() {
    return Location.batch(this, vertexCount(), Location::vertex);
  }

  /** Points inside faces, each by the barycentric weights of its face's three corners. */
  public Points inFaces(int[] faces, double[][] weights) {
    if (faces.length != weights.length) {
      throw new BeltramiException(
          "There are " + faces.length + " faces but " + weights.length + " rows of weights.");
    }
    return checked(faces.length, index -> locations.inFace(faces[index], weights[index]));
  }

  /** The point of the surface that is nearest to each position (x, y, z). */
  public Points nearest(double[][] positions) {
    return checked(positions.length, index -> locations.nearest(positions[index]));
  }

  /**
   * Points of a mesh that was made from a {@link Region} on the globe, from degrees.
   *
   * @throws BeltramiException naming the first point that lies outside the mesh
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
   * Points of a mesh that was made from a {@link Region} on the plane.
   *
   * @throws BeltramiException naming the first point that lies outside the mesh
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
    if (first.length != second.length) {
      throw new BeltramiException(
          "The two coordinates have " + first.length + " and " + second.length + " values.");
    }
    return checked(first.length, index -> fromRow(new double[] {first[index], second[index]}));
  }

  /**
   * The places of points on a mesh that was made from a {@link Region}: a row (x, y) or (latitude,
   * longitude) for each.
   */
  public double[][] places(Points points) {
    return require(Regional.class, "Finding places").places(points);
  }

  /**
   * A row is a vertex number, a position on the surface, or three vertices and their weights. On
   * the mesh of a {@link Region} it may also be (x, y), or (latitude, longitude).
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

  /** The numbers of vertices that are each as far as can be from those before, starting at one. */
  public int[] farthestVertices(int count, int first) {
    return GeodesicFront.farthestVertices(triangles, count, locations.vertex(first).first());
  }

  /**
   * Approximate geodesic distances, infinite between components. One front spreads over the mesh
   * from each point of the smaller batch. Between a batch and itself the two directions are
   * averaged.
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
   * In a face, along its first side and then across. At a vertex, in the plane of the mean normal.
   * On the mesh of a {@link Region}, east and north, or x and y.
   */
  @Override
  public DMatrixRMaj frames(Points points) {
    return embedding.frames(points);
  }

  /** An estimate at each vertex, interpolated over the faces. */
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

  /** The y axis, as in most mesh files. On the globe, the axis through the poles. */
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
    return SavedMesh.write(this, triangles, options, site, weights);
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
