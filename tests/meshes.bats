#!/usr/bin/env bats
# Gmsh's scripts and files as users make them. tests/unit/meshing.c has the bodies that are cut out.

load helpers

# measure COLUMN MESH
measure() {
    post quality "$2" | column "$1"
}

# mesh_of FILE [OPTION...]: the mesh of a case that names only that file.
mesh_of() {
    printf '[mesh]\nfile = %s\n' "$1" >only.ini
    meshgen only.ini "${@:2}"
}

# save SCRIPT MESH OPTION...
save() {
    gmsh -v 1 "$1" -o "$2" "${@:3}"
}

# drag_is_right [OPTION...]: Schäfer and Turek's 2D-1, to 0.1%.
drag_is_right() {
    holds '(500*fx/5.57953523 - 1)^2 < 0.001^2' "fx=$(couple "$CASES/cylinder.ini" "$@" | post series | column cylinder.fx)"
}

# Schäfer and Turek's channel with fewer triangles, as each becomes three cells.
coarse_channel() {
    sed 's/^h = 0.03/h = 0.08/' "$CASES/channel.geo"
}

# A unit square of two triangles, one clockwise, with sparse tags out of order and a stray node.
square() {
    tr '|' '\n' <<'END'
$MeshFormat|2.200000 0 8|$EndMeshFormat
$PhysicalNames|1|1 7 "the lid"|$EndPhysicalNames
$Nodes|5|40 1 1 0|3 0 0 0|900000 1 0 0|12 5 5 0|8 0 1 0|$EndNodes
$Elements|4|1 15 2 0 1 12|5 1 2 7 1 40 8|9 2 2 0 1 3 900000 40|2 2 2 0 1 3 8 40|$EndElements
END
}

@test "sparse tags, a stray node, either orientation and CRLF are read" {
    square | sed 's/$/\r/' >square.msh
    near "$(measure volume square.msh)" 1 1e-14
    [[ $(measure cells square.msh) == 6 ]]
    mesh_of square.msh --set mesh.refine=1 >finer.msh
    [[ $(measure cells finer.msh) == 24 ]]
    grep -q '^1 7 "the lid"$' finer.msh
}

@test "a missing side's message lists those there are, and says how to name one" {
    square >square.msh
    run -2 couple "$CASES/cavity.ini" --mesh square.msh
    [[ $output == *'the lid'* && $output == *"'top'"* && $output == *'Physical Curve'* ]]
}

@test "a damaged file, a script named as a mesh and a mesh with inverted cells are refused" {
    square | head -n 12 >cut.msh
    refuses 2 'cut.msh: it is cut short' mesh_of cut.msh
    square | sed 's/^2.200000/3.0/' >old.msh
    refuses 2 'version 3' mesh_of old.msh
    square | sed 's/3 8 40$/3 77 40/' >lacks.msh
    refuses 2 'node 77' mesh_of lacks.msh
    square | sed 's/^8 0 1 0/8 1 0.5 0/' >folded.msh
    refuses 1 'inverted' mesh_of folded.msh
    echo 'Printf("ran") > "ran.txt";' >script.msh
    refuses 2 'not a Gmsh mesh' mesh_of script.msh
    [[ ! -e ran.txt ]]
}

@test "what meshgen writes comes back unchanged" {
    meshgen "$CASES/tank.ini" >tank.msh
    mesh_of tank.msh | cmp - tank.msh
    sed '/^box/d; s/^size.*/file = tank.msh/' "$CASES/tank.ini" >again.ini
    meshgen again.ini | cmp - tank.msh
}

# bats test_tags=slow
@test "every encoding, order and kind of element gives a disc's area" {
    printf 'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Transfinite Curve{1} = 17;\n' >disc.geo
    local mixed='Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 0;'
    save disc.geo first.msh -2 -format msh22 -bin
    save disc.geo mixed.msh -2 -format msh41 -string "$mixed"
    for mesh in first.msh mixed.msh; do
        holds '(area - 8*sin(atan2(1, 1)/2))^2 < 1e-16' "area=$(measure volume $mesh)"
    done
    save disc.geo incomplete.msh -2 -order 2 -format msh41 -bin -string "$mixed Mesh.SecondOrderIncomplete = 1;"
    save disc.geo parametric.msh -2 -order 2 -format msh41 -save_parametric
    # Sixteen triangles, and a parabola's segment on each.
    for mesh in incomplete.msh parametric.msh; do
        holds '(area - 8*sin(2*(a = atan2(1, 1)/4)) - 64/3*sin(a)*(1 - cos(a)))^2 < 1e-16' "area=$(measure volume $mesh)"
    done
    save disc.geo third.msh -2 -order 3
    refuses 2 '-order 2' mesh_of third.msh
}

# bats test_tags=slow
@test "hexahedra of 8, 20 and 27 nodes, prisms and tetrahedra give a cylinder's volume" {
    cat >rod.geo <<'END'
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};  Transfinite Curve{1} = 17;
END
    local layers='Extrude{0, 0, 1}{Surface{1}; Layers{2}; Recombine;}' volume
    (cat rod.geo && echo "$layers") >prisms.geo
    (cat rod.geo && echo "Recombine Surface{1}; $layers") >hexahedra.geo
    (cat rod.geo && echo "${layers/ Recombine;/}") >tetrahedra.geo
    save hexahedra.geo 8.msh -3
    holds '(volume - 8*sin(atan2(1, 1)/2))^2 < 1e-16' "volume=$(measure volume 8.msh)"
    save hexahedra.geo 20.msh -3 -order 2 -string 'Mesh.SecondOrderIncomplete = 1;'
    save hexahedra.geo 27.msh -3 -order 2 -bin
    save prisms.geo 18.msh -3 -order 2 -format msh22
    save tetrahedra.geo 10.msh -3 -order 2
    [[ $(measure cells 8.msh) == "$(measure cells 27.msh)" ]]
    for nodes in 20 27 18 10; do
        volume=$(measure volume $nodes.msh)
        near "$volume" 3.14159265 2e-4
    done
}

@test "a script's transfinite structure is kept, with or without Recombine" {
    meshgen "$CASES/dieswell.ini" >die.msh
    [[ $(measure cells die.msh) == $((16 * 48)) ]]
    sed 's/Recombine Surface{1, 2};//' "$CASES/die.geo" >plain.geo
    mesh_of plain.geo >plain.msh
    [[ $(measure cells plain.msh) == $((16 * 48)) ]]
    near "$(measure skew plain.msh)" 0 1e-3
}

@test "refine follows a script's true curves, with a body cut out or not" {
    local errors=()
    for refine in 0 1; do
        mesh_of "$CASES/ring.geo" --set mesh.size=0.5 --set mesh.refine=$refine >ring.msh
        errors+=("ring$refine=$(measure volume ring.msh)")
        meshgen "$CASES/spring.ini" --set mesh.size=0.5 --set mesh.refine=$refine >cut.msh
        errors+=("cut$refine=$(measure volume cut.msh)")
    done
    holds '(ring0 - 2.25*pi)/(ring1 - 2.25*pi) > 12 && (cut0 - 2*pi)^2 > 12^2*(cut1 - 2*pi)^2' \
        pi=3.141592653589793 "${errors[@]}"
}

@test "a script's periodic sides match when it is refined" {
    cat >strip.geo <<'END'
Point(1) = {0, 0, 0, 0.1};  Point(2) = {1, 0, 0, 0.3};  Point(3) = {1, 1, 0, 0.3};  Point(4) = {0, 1, 0, 0.3};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {4, 3};  Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4};  Plane Surface(1) = {1};  Periodic Curve{2} = {4} Translate{1, 0, 0};
Physical Curve("in") = {4};  Physical Curve("out") = {2};  Physical Surface("fluid") = {1};
END
    printf '[mesh]\nfile = strip.geo\nrefine = 1\n[fluid]\ndensity = 0\nviscosity = 1\nforce = 8, 0\n' >strip.ini
    printf '[boundary in, out]\ntype = periodic\n' >>strip.ini
    near "$(couple strip.ini | post probe --at 0.3,0.5 | column u)" 1 1e-5
}

@test "a body whose inside was meshed is hollowed out" {
    sed 's/Physical Surface.*/Plane Surface(2) = {2};  Physical Surface("all") = {1, 2};/' "$CASES/channel.geo" >full.geo
    save full.geo full.msh -2 -order 2
    near "$(measure volume full.msh)" 0.902 1e-12
    for file in full.geo full.msh; do
        meshgen "$CASES/cylinder.ini" --set "mesh.file=$PWD/$file" >hollow.msh
        near "$(measure volume hollow.msh)" 0.89414602 1e-7
    done
}

@test "a script that is wrong, empty, missing, too fine or that exits gets a message" {
    printf 'Point(1) = {0, 0, 0};\nLine(1) = {1, ;\n' >wrong.geo
    refuses 2 'line 2' mesh_of wrong.geo
    echo '// nothing' >empty.geo
    refuses 2 'empty.geo: it draws no surface' mesh_of empty.geo
    refuses 2 'missing.geo: cannot open' mesh_of missing.geo
    (cat "$CASES/ring.geo" && echo 'Exit;') >exits.geo
    refuses 2 'Exit' mesh_of exits.geo
    sed 's/^h = 0.03/h = 1e-7/' "$CASES/channel.geo" >fine.geo
    refuses 2 'limit' mesh_of fine.geo
}

@test "a script may mesh itself, and what it prints stays out of the mesh" {
    (cat "$CASES/ring.geo" && echo 'Printf("hello"); Mesh.ElementOrder = 2; Mesh 2;') >own.geo
    mesh_of own.geo >own.msh
    near "$(measure volume own.msh)" 7.0685835 1e-4
}

@test "a body that only touches the surface, from below or above, is meshed in time, and refused in a steady solve" {
    for height in 0.15 0.45; do
        refuses 2 "'disc' only grazes" meshgen "$CASES/tank.ini" --set disc.centre=0,$height --set time=
        solve "$CASES/tank.ini" disc.centre=0,$height mesh.size=0.12 mesh.finest=0.01 disc.cells=24 time.end=0.01
        near "$(last volume <run.flo)" "$(calc "0.8 - ($height < 0.3) * pi * 0.15^2")" 1e-3
    done
}

@test "in 3D a body outside the domain, through a wall or in another is refused by name" {
    printf '[mesh]\nbox = 0, 1, 0, 1, 0, 1\nsize = 0.3\n[body ball]\nshape = sphere(0.2)\n' >cube.ini
    refuses 2 "'ball' is outside" meshgen cube.ini --set ball.centre=3,0,0
    refuses 2 "'ball' touches or lies partly outside" meshgen cube.ini --set ball.centre=0.5,0.5,0.1
    refuses 2 overlaps meshgen cube.ini --set ball.centre=0.5,0.5,0.5 --set 'body pip.shape=sphere(0.01)' \
        --set pip.centre=0.5,0.5,0.55
    refuses 2 limit meshgen cube.ini --set ball.centre=0.5,0.5,0.5 --set ball.cells=5000
}

# bats test_tags=slow
@test "the cylinder's drag is right from its script" {
    drag_is_right
}

# bats test_tags=slow
@test "the cylinder's drag is right from triangles, in each encoding and with -save_all" {
    coarse_channel >channel.geo
    save channel.geo first.msh -2 -order 2 -format msh41 -bin
    drag_is_right --mesh first.msh
    # The same mesh needs no second solve.
    couple "$CASES/cylinder.ini" --mesh first.msh --set fluid.density=0 >first.flo
    for options in 'msh41' 'msh22' 'msh22 -bin' 'msh41 -save_all'; do
        read -ra words <<<"$options"
        save channel.geo other.msh -2 -order 2 -format "${words[@]}"
        couple "$CASES/cylinder.ini" --mesh other.msh --set fluid.density=0 >other.flo
        post diff first.flo other.flo --tolerance 1e-8
    done
}

# bats test_tags=slow
@test "the cylinder's drag is right from quadrilaterals, with the circle drawn the other way round" {
    sed 's/Circle(\(.\)) = {\(.\), 5, \(.\)}/Circle(\1) = {\3, 5, \2}/g; s/Loop(2) = {5:8}/Loop(2) = {8, 7, 6, 5}/' \
        "$CASES/channel.geo" >turned.geo
    echo 'Recombine Surface{1};' >>turned.geo
    save turned.geo turned.msh -2 -order 2 -format msh22 -clscale 1.4
    drag_is_right --mesh turned.msh
}

# bats test_tags=slow
@test "the drag between concentric spheres is right to 0.5%" {
    holds '(fx/(-6*3.141592653589793*(1 - l^5)/(1 - 9*l/4 + 5*l^3/2 - 9*l^5/4 + l^6)) - 1)^2 < 0.005^2' l=0.25 \
        "fx=$(couple "$CASES/sphere.ini" | post series | column ball.fx)"
}

@test "boundary layer cells thinner than a curved wall's sagitta are curved with the wall" {
    cat >ring.geo <<'END'
Point(1) = {0, 0, 0};  Point(2) = {1, 0, 0};  Point(3) = {2, 0, 0};  Point(4) = {0, 2, 0};  Point(5) = {0, 1, 0};
Line(1) = {2, 3};  Circle(2) = {3, 1, 4};  Line(3) = {5, 4};  Circle(4) = {2, 1, 5};
Curve Loop(1) = {1, 2, -3, -4};  Plane Surface(1) = {1};
END
    cp ring.geo field.geo
    cat >>ring.geo <<'END'
Transfinite Curve{2, 4} = 7;  Transfinite Curve{1, 3} = 17 Using Progression 1.6;
Transfinite Surface{1};  Recombine Surface{1};
END
    cat >>field.geo <<'END'
Field[1] = BoundaryLayer;  Field[1].CurvesList = {4};  Field[1].PointsList = {2, 5};  Field[1].Quads = 1;
Field[1].Size = 0.0005;  Field[1].Ratio = 1.6;  Field[1].Thickness = 0.05;  BoundaryLayer Field = 1;
END
    for script in ring.geo field.geo; do
        for refine in 0 1; do
            mesh_of $script --set mesh.refine=$refine >layers.msh
            near "$(measure volume layers.msh)" 2.3561945 1e-4
            holds 'aspect > 200' "aspect=$(measure aspect layers.msh)"
        done
    done
}

@test "a libgmsh.so of another version is refused as such, and one of the right version is used" {
    meshgen "$CASES/cylinder.ini" >expected.msh
    # The library that meshgen loads need not be the system's, so the loader is asked where it is.
    local name library
    name=$(grep -aoE -m1 'libgmsh\.so\.[0-9]+\.[0-9]+' "$FLOTSAM_BIN/meshgen" | sort -u)
    library=$(LD_TRACE_LOADED_OBJECTS=1 LD_PRELOAD=$name meshgen | awk -v name="$name" '$1 == name { print $3 }')
    # An empty file hides the versioned library.
    touch "$name"
    cc -shared -Wl,-soname,libgmsh.so.3.0 -xc /dev/null -o libgmsh.so
    run -1 env LD_LIBRARY_PATH="$PWD" meshgen "$CASES/cylinder.ini"
    [[ $output == *'version of the installed libgmsh.so differs'* && $output != *'smaller cells'* ]]
    ln -sf "$library" libgmsh.so
    LD_LIBRARY_PATH=$PWD:${library%/*} meshgen "$CASES/cylinder.ini" | cmp - expected.msh
}
