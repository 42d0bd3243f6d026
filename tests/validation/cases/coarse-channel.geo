// The Schäfer-Turek channel, with cells of twice the size.
Include "../../../data/cases/channel.geo";
Mesh.MeshSizeFactor = 2;
