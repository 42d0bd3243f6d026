#!/usr/bin/env bats
# A plane case, extruded to 3D between slip sides, has the plane case's answer.
# bats file_tags=slow
load helpers

TIGHT=(--set method.solver_tolerance=1e-10 --set method.coupling_tolerance=1e-8)

# same NAME PLANE.csv OTHER 3D.csv FACTOR TOLERANCE: two columns agree in every row, to that fraction of their size.
same() {
    paste -d, <(derive "a=c(\"$1\")" <"$2") <(derive "b=c(\"$3\") / $5" <"$4") >pair.csv
    holds 'size > 0 && difference <= tolerance * size' "tolerance=$6" "size=$(over max 'abs(c("a"))' <pair.csv)" \
        "difference=$(over max 'abs(c("a") - c("b"))' <pair.csv)"
}

@test "a steep wave with tension gives the plane answer, whichever way it is extruded" {
    local wave=("$CASES/slosh.ini" -q --set a=0.05 --set n=6 --set top.tension=0.1
        --set time.step=0.02 --set time.end=0.2 "${TIGHT[@]}")
    local solid=(--set 'mesh.map=x,y,-0.5*abs(2*z)^1.5' --set 'fluid.gravity=0,0,-9.81'
        --set 'boundary front.type=slip' --set 'boundary back.type=slip')
    couple "${wave[@]}" -o plane.flo
    couple "${wave[@]}" "${solid[@]}" --set mesh.box=0,1,0,0.3,-0.5,0 --set mesh.cells=n,2,n/2 -o along.flo
    couple "${wave[@]}" "${solid[@]}" --set mesh.box=0,0.3,0,1,-0.5,0 --set mesh.cells=1,n,n/2 \
        --set 'top.height=a*cos(pi*y)' -o across.flo
    post surface plane.flo --all --at 0 --at 0.4 >plane.csv
    post surface along.flo --all --at 0,0.1 --at 0.4,0.3 >along.csv
    post surface across.flo --all --at 0.1,0 --at 0.3,0.4 >across.csv
    same h plane.csv h along.csv 1 1e-6
    same h plane.csv h across.csv 1 1e-6
}

# The mesh motion has another stiffness in 3D, so the meshes differ unless the body moves only slightly.
@test "a prism on a spring, whose ends slide over the sides, gives the plane answer" {
    cat >plane.geo <<'END'
For k In {0:3}
    Point(2 + k) = {0.36 * Cos(k * Pi / 2), 0.3 * Sin(k * Pi / 2), 0};  Point(6 + k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
EndFor
For k In {0:3}
    Line(1 + k) = {2 + k, 2 + (k + 1) % 4};  Line(5 + k) = {6 + k, 6 + (k + 1) % 4};  Line(9 + k) = {2 + k, 6 + k};
EndFor
For k In {0:3}
    Curve Loop(1 + k) = {9 + k, 5 + k, -(9 + (k + 1) % 4), -(1 + k)};  Plane Surface(1 + k) = {1 + k};
EndFor
Transfinite Curve{:} = 4;  Transfinite Surface{:};  Recombine Surface{:};
END
    cat plane.geo - >solid.geo <<'END'
Extrude {0, 0, 0.5} { Surface{1:4}; Layers{2}; Recombine; }
Physical Surface("disc") = Surface In BoundingBox{-0.4, -0.4, -1, 0.4, 0.4, 1};
Physical Surface("ends") = {1:4, Surface In BoundingBox{-2, -2, 0.4, 2, 2, 1}};
Physical Volume("fluid") = {1:4};
END
    echo 'Physical Curve("disc") = {1:4};  Physical Surface("fluid") = {1:4};' >>plane.geo
    cat >plane.ini <<'END'
[parameters]
U = 1
[mesh]
file = plane.geo
[fluid]
density = 1
viscosity = 0.05
[body disc]
density = 2
velocity = 0.5*U, 0.2*U
spin = 3*U
force = -10*x, -5*y
[time]
step = 0.02
end = 0.2
END
    local solid=(--set mesh.file=solid.geo --set 'boundary ends.type=slip' --set 'disc.free=x,y,angle_z'
        --set 'disc.velocity=0.5*U,0.2*U,0' --set 'disc.spin=0,0,3*U' --set 'disc.force=-5*x,-2.5*y,0')
    for pair in 1e-4:1e-5 1:0.01; do
        couple -q plane.ini "${TIGHT[@]}" --set "U=${pair%:*}" | post series >plane.csv
        couple -q plane.ini "${TIGHT[@]}" --set "U=${pair%:*}" "${solid[@]}" | post series >solid.csv
        same disc.x plane.csv disc.x solid.csv 1 "${pair#*:}"
        same disc.fy plane.csv disc.fy solid.csv 0.5 "${pair#*:}"
        same disc.spin plane.csv disc.spin_z solid.csv 1 "${pair#*:}"
    done
}
