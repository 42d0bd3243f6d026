#!/usr/bin/env bats
# What a drawing means: its regions, thin walls, seams, units and options, and the scripts that Gmsh cannot mesh.
# bats file_tags=slow

load helpers

# channel STATEMENT...: a script of a 4 by 1 channel, with those statements at its end.
channel() {
    cat <<'END'
h = 0.25;
Point(1) = {0, 0, 0, h};  Point(2) = {4, 0, 0, h};  Point(3) = {4, 1, 0, h};  Point(4) = {0, 1, 0, h};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 1};
Curve Loop(1) = {1:4};  Plane Surface(1) = {1};
Physical Curve("inlet", 1) = {4};  Physical Curve("outlet", 2) = {2};  Physical Surface("fluid", 1) = {1};
END
    printf '%s\n' "$@"
}

PLATE='Point(5) = {2, 0.25, 0, h/2};  Point(6) = {2, 0.75, 0, h/2};  Line(5) = {5, 6};  Curve{5} In Surface{1};'

# halves STATEMENT...: the same channel as two rectangles that share no curve.
halves() {
    printf '%s\n' 'SetFactory("OpenCASCADE");  Mesh.MeshSizeMax = 0.25;' \
        'Rectangle(1) = {0, 0, 0, 2, 1};  Rectangle(2) = {2, 0, 0, 2, 1};' \
        'Physical Curve("inlet") = {4};  Physical Curve("outlet") = {6};  Physical Surface("fluid") = {1, 2};' "$@"
}

# flow FILE [OPTION...]: Poiseuille's flow of unit flux into that mesh.
flow() {
    printf '[mesh]\nfile = %s\n[fluid]\ndensity = 0\nviscosity = 1\n' "$1" >flow.ini
    printf '[boundary inlet]\nvelocity = 6*y*(1 - y), 0\n[boundary outlet]\ntype = outflow\n' >>flow.ini
    couple -q flow.ini "${@:2}"
}

# mesh_of FILE [OPTION...]
mesh_of() {
    printf '[mesh]\nfile = %s\n' "$1" >only.ini
    meshgen only.ini "${@:2}"
}

# measure COLUMN FILE [OPTION...]
measure() {
    mesh_of "${@:2}" | post quality | column "$1"
}

# speed_at X,Y < RUN
speed_at() {
    post probe --at "$1" | column u
}

@test "an embedded line in a group is a thin wall, in a script, a saved mesh and a refined one" {
    channel "$PLATE" 'Physical Curve("plate") = {5};' >plate.geo
    flow plate.geo --set 'boundary plate.type=wall' >plate.flo
    near "$(speed_at 2,0.5 <plate.flo)" 0 1e-12
    near "$(post force plate.flo --on plate | column area)" 1 1e-12
    near "$(post force plate.flo --on outlet | column flux)" 1 1e-9
    mesh_of plate.geo >own.msh 2>warning.txt
    grep -q "'plate' has fluid on both sides" warning.txt
    mesh_of own.msh | cmp - own.msh
    gmsh -v 1 -2 plate.geo -format msh22 -o saved.msh
    near "$(flow saved.msh --set mesh.refine=1 | speed_at 2,0.3)" 0 1e-12
}

@test "fluid slides along a thin wall that slips" {
    channel 'Point(5) = {1, 0.5, 0, h};  Point(6) = {3, 0.5, 0, h};  Line(5) = {5, 6};  Curve{5} In Surface{1};' \
        'Physical Curve("plate") = {5};' >plate.geo
    near "$(flow plate.geo --set 'boundary plate.type=slip' | speed_at 2,0.5)" 1.5 1e-8
}

@test "a line in no group is no wall, nor is one between two surfaces unless the case names it" {
    channel "$PLATE" >plain.geo
    near "$(flow plain.geo | speed_at 2,0.5)" 1.5 1e-8
    halves 'Coherence;' 'Physical Curve("middle") = {2};' >joined.geo
    near "$(flow joined.geo | speed_at 2,0.5)" 1.5 1e-8
    refuses 2 'net inflow' flow joined.geo --set 'boundary middle.type=wall'
}

@test "a body is cut out beside thin walls, which stay" {
    channel "$PLATE" 'Physical Curve("plate") = {5};' >plate.geo
    flow plate.geo --set 'boundary plate.type=wall' --set 'body disc.shape=circle(0.2)' --set disc.centre=1,0.5 \
        --set disc.free=none >cut.flo
    near "$(speed_at 2,0.5 <cut.flo)" 0 1e-12
    near "$(post force cut.flo --on plate | column area)" 1 1e-12
    near "$(post quality cut.flo | column volume)" 3.874336 1e-5
}

# bats test_tags=slow
@test "a thin wall that stands on the floor survives the rebuilding of the mesh" {
    cat >tank.geo <<'END'
h = 0.25;
Point(1) = {0, 0, 0, h};  Point(2) = {1, 0, 0, h};  Point(3) = {2, 0, 0, h};  Point(4) = {2, 1, 0, h};
Point(5) = {0, 1, 0, h};  Point(6) = {1, 0.4, 0, h};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 5};  Line(5) = {5, 1};  Line(6) = {2, 6};
Curve Loop(1) = {1:5};  Plane Surface(1) = {1};  Curve{6} In Surface{1};  Physical Curve("baffle") = {6};
END
    printf '[mesh]\nfile = tank.geo\n[fluid]\nreynolds = 1\n[boundary baffle]\ntype = wall\n' >tank.ini
    printf '[body disc]\nshape = circle(0.1)\ncentre = 0.4, 0.7\nfree = none\nvelocity = 1, 0\ncells = 12\n' >>tank.ini
    printf '[time]\nstep = 0.06\nend = 0.6\n' >>tank.ini
    couple -q tank.ini >tank.flo
    holds 'generation > 0' "generation=$(post quality tank.flo | final generation)"
    near "$(speed_at 1,0.2 <tank.flo)" 0 1e-12
    near "$(post force tank.flo --on baffle | column area)" 0.8 1e-12
}

# bats test_tags=slow
@test "an embedded surface in a group is a thin wall in 3D" {
    cat >box.geo <<'END'
SetFactory("OpenCASCADE");  Mesh.MeshSizeMax = 0.3;
Box(1) = {0, 0, 0, 1, 1, 1};  Rectangle(20) = {0.25, 0.25, 0.5, 0.5, 0.5};  Surface{20} In Volume{1};
Physical Surface("plate") = {20};  Physical Surface("lid") = {6};  Physical Volume("fluid") = {1};
END
    printf '[mesh]\nfile = box.geo\n[fluid]\ndensity = 0\nviscosity = 1\n[boundary lid]\nvelocity = 1, 0, 0\n' >box.ini
    couple -q box.ini --set 'boundary plate.type=wall' >box.flo
    near "$(speed_at 0.4,0.45,0.5 <box.flo)" 0 1e-12
    near "$(post force box.flo --on plate | column area)" 0.5 1e-12
}

@test "pieces that touch are glued where their nodes match, and refused where they do not" {
    halves >halves.geo
    near "$(flow halves.geo | speed_at 3,0.5)" 1.5 1e-8
    halves 'Transfinite Curve{2} = 8;' >unlike.geo
    refuses 2 'touch near (2, ' flow unlike.geo
}

@test "surfaces that overlap are refused, with the place and the cure" {
    halves 'Disk(3) = {1, 0.5, 0, 0.2};  Physical Surface("fluid") += {3};' >disc.geo
    refuses 2 BooleanDifference mesh_of disc.geo
    halves 'Rectangle(3) = {0, 0, 0, 2, 1};  Physical Surface("fluid") += {3};' >twice.geo
    refuses 2 'overlap near (' mesh_of twice.geo
    channel 'Line(5) = {1, 3};  Curve Loop(2) = {1, 2, -5};  Plane Surface(2) = {2};' \
        'Physical Surface("more") = {2};' >shared.geo
    refuses 2 'overlap near (' mesh_of shared.geo
}

@test "a group that crosses the cells without being embedded is refused, or reported if the case does not name it" {
    halves 'Circle(20) = {1, 0.5, 0, 0.2};  Physical Curve("walls") = {1, 3, 20};' >loose.geo
    refuses 2 "'walls' lies in the fluid near" mesh_of loose.geo --set 'boundary walls.type=wall'
    refuses 0 "'walls' lies in the fluid near" mesh_of loose.geo
}

@test "several regions are reported, and the case may choose among them" {
    halves | sed 's/Physical Surface.*/Coherence;  Physical Surface("water, salt", 7) = {1};/' >two.geo
    echo 'Physical Surface("steel", 8) = {2};' >>two.geo
    gmsh -v 1 -2 two.geo -o two.msh
    for file in two.geo two.msh; do
        near "$(measure volume $file 2>warning.txt)" 4 1e-12
        grep -q "'water, salt', 'steel' were all taken as fluid" warning.txt
        near "$(measure volume $file --set 'mesh.regions=water, salt' 2>warning.txt)" 2 1e-12
        [[ ! -s warning.txt ]]
    done
    near "$(measure volume two.msh --set 'mesh.regions=8, water, salt')" 4 1e-12
    refuses 2 "choose among 'water, salt', 'steel'" mesh_of two.msh --set mesh.regions=inlet
}

@test "Mesh.ScalingFactor scales the mesh, and the case's size is a cap in the scaled units" {
    channel 'Mesh.ScalingFactor = 0.001;' >small.geo
    channel 'Mesh.MeshSizeMax = 0.1;' >capped.geo
    near "$(measure volume small.geo)" 4e-6 1e-18
    local cells
    cells=$(measure cells capped.geo)
    [[ $(measure cells capped.geo --set mesh.size=0.2) == "$cells" ]]
    [[ $(measure cells small.geo --set mesh.size=1e-4) == "$cells" ]]
}

@test "a ball is cut from a scaled script that has a spare volume" {
    cat >box.geo <<'END'
SetFactory("OpenCASCADE");  Mesh.MeshSizeMax = 400;  Mesh.ScalingFactor = 0.001;
Box(1) = {0, 0, 0, 1000, 1000, 1000};  Physical Volume("fluid") = {1};
Surface Loop(9) = {1:6};  Volume(9) = {9};
END
    near "$(measure volume box.geo)" 1 1e-12
    near "$(measure volume box.geo --set 'body ball.shape=sphere(0.2)' --set ball.centre=0.5,0.5,0.5 \
        --set ball.cells=12)" 0.96649 2e-4
}

@test "group 0 is a group in both formats, and meshgen keeps it" {
    channel 'Physical Curve(0) = {1, 3};' | sed 's/Physical Surface("fluid", 1)/Physical Surface(0)/' >zero.geo
    for format in msh22 msh41; do
        gmsh -v 1 -2 zero.geo -format $format -o zero.msh
        mesh_of zero.msh >again.msh
        near "$(flow again.msh --set 'boundary 0.type=slip' | speed_at 3.5,0)" 1 1e-3
    done
}

@test "a partitioned mesh is read whole, and a single partition is refused" {
    channel >whole.geo
    channel 'Mesh 2;  PartitionMesh 3;' >parts.geo
    gmsh -v 1 -2 whole.geo -part 3 -part_ghosts -bin -o parts.msh
    gmsh -v 1 -2 whole.geo -part 3 -format msh22 -o old.msh
    for file in parts.geo parts.msh old.msh; do
        near "$(flow $file | speed_at 3,0.5)" 1.5 1e-8
    done
    gmsh -v 1 -2 whole.geo -part 3 -part_split -o split.msh
    refuses 2 'only one of' mesh_of split_1.msh
}

@test "one group may hold both periodic faces, or all four" {
    channel 'Periodic Curve{2} = {-4} Translate{4, 0, 0};  Periodic Curve{3} = {-1} Translate{0, 1, 0};' \
        'Physical Curve("ends") = {2, 4};  Physical Curve("all") = {1:4};' >cell.geo
    printf '[mesh]\nfile = cell.geo\n[fluid]\nreynolds = 1\nforce = 12, 0\n' >cell.ini
    near "$(couple -q cell.ini --set 'boundary ends.type=periodic' | speed_at 2,0.5)" 1.5 1e-8
    printf '[boundary all]\ntype = periodic\n[time]\nstep = 0.1\nend = 0.1\n' >>cell.ini
    near "$(couple -q cell.ini | speed_at 0,0)" 1.2 1e-8
}

@test "a BoundaryLayer field is meshed round a blunt nose and a sharp trailing edge" {
    cat >foil.geo <<'END'
h = 1;
Point(1) = {-1, -1, 0, h};  Point(2) = {2, -1, 0, h};  Point(3) = {2, 1, 0, h};  Point(4) = {-1, 1, 0, h};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Line(4) = {4, 1};
For i In {0:59}
    x = (1 + Cos(Pi*i/30))/2;
    Point(100 + i) = {x, (i < 30 ? 0.6 : -0.6)*(0.2969*Sqrt(x) - 0.126*x - 0.3516*x^2 + 0.2843*x^3 - 0.1036*x^4), 0, 0.04};
EndFor
Spline(5) = {100:130};  Spline(6) = {130:159, 100};
Curve Loop(1) = {1:4};  Curve Loop(2) = {5, 6};  Plane Surface(1) = {1, 2};
Field[1] = BoundaryLayer;  Field[1].CurvesList = {5, 6};  Field[1].FanPointsList = {100};
Field[1].Size = 0.0005;  Field[1].Ratio = 1.6;  Field[1].Thickness = 0.03;  BoundaryLayer Field = 1;
END
    mesh_of foil.geo >foil.msh
    near "$(post quality foil.msh | column volume)" 5.91829 5e-5
    holds 'aspect > 100' "aspect=$(post quality foil.msh | column aspect)"
    mesh_of foil.geo --set mesh.refine=0 --set fluid.reynolds=3 | cmp - foil.msh
    sed 's/Field.1..FanPointsList = {100};//; s/0, 0.04}/0, 0.1}/' foil.geo >fanless.geo
    near "$(measure volume fanless.geo)" 5.9183 5e-4
}

@test "cutting a body out warns if the script's boundary layers are lost, and only then" {
    local disc=(--set 'body disc.shape=circle(0.15)' --set 'disc.centre=2, 0.6' --set disc.free=none)
    channel 'Field[1] = BoundaryLayer;  Field[1].CurvesList = {1};  Field[1].PointsList = {1, 2};' \
        'Field[1].Size = 0.005;  Field[1].Ratio = 1.6;  Field[1].Thickness = 0.1;  BoundaryLayer Field = 1;' >layered.geo
    channel >plain.geo
    mesh_of layered.geo "${disc[@]}" >cut.msh 2>errors
    grep -q 'warning.*layers of cells in layered.geo are lost.*draw the body' errors
    mesh_of layered.geo >whole.msh 2>errors
    mesh_of plain.geo "${disc[@]}" >cut.msh 2>>errors
    [[ ! -s errors ]]
}

@test "a script on which Gmsh fails is refused with Gmsh's message" {
    echo 'SetFactory("OpenCASCADE");  Mesh.MeshSizeMax = 0.3;  Box(1) = {0, 0, 0, 1, 1, 1};' >pierced.geo
    echo 'Rectangle(20) = {0.5, 0.2, 0.5, 1, 0.5};  Surface{20} In Volume{1};' >>pierced.geo
    refuses 2 'pierced.geo: Gmsh says: PLC Error' mesh_of pierced.geo
}

@test "Mesh.Algorithm = 8 either meshes, or is named as the cause of the crash" {
    channel 'Mesh.Algorithm = 8;' >eight.geo
    if gmsh -v 1 -2 eight.geo; then
        near "$(measure volume eight.geo)" 4 1e-12
    else
        # AddressSanitizer would turn the crash into an exit.
        ASAN_OPTIONS=${ASAN_OPTIONS:-}:handle_segv=0 refuses 2 'Mesh.Algorithm = 8 crashes' mesh_of eight.geo
    fi
}

@test "a sphere a thousandth of its radius from a wall has Brenner's drag" {
    printf '[mesh]\nbox = 0, 40, 0, 40\nsize = 4\naxis = y\n[fluid]\ndensity = 0\nviscosity = 1\n' >near.ini
    printf '[body ball]\nshape = circle(1)\ncentre = 0, 1.001\nforce = 0, -6*pi\nmass = 1\n' >>near.ini
    holds '(-1/v/1002.35 - 1)^2 < 0.003^2' "v=$(couple -q near.ini | last ball.v)"
}

@test "a floating flap is meshed with its point close to the floor" {
    printf '[mesh]\nbox = -2, 2, -1, 0\nsize = 0.2\n[boundary top]\ntype = surface\n[body flap]\nangle = 0.1\n' >flap.ini
    echo 'shape = polygon(0, 0, 0.08, 0.1, 0.08, 1.3, -0.08, 1.3, -0.08, 0.1)' >>flap.ini
    for gap in 0.01 0.002; do
        near "$(meshgen flap.ini --set flap.centre=0,-1+$gap | post quality | column volume)" \
            "$(awk -v gap=$gap 'BEGIN { printf "%.9f", 4.008 - 0.16*(1 - gap)/cos(0.1) }')" 1e-7
    done
}

@test "curves that cross are refused at once, whether Gmsh fails on them or only warns" {
    channel | sed 's/{4, 1, 0, h}/{0.3, 1.5, 0, h}/; s/{0, 1, 0, h}/{4, 1.1, 0, h}/' >crossed.geo
    refuses 2 'crossed.geo: Gmsh ' mesh_of crossed.geo
}
