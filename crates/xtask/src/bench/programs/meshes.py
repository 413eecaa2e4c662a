"""Draws 12 frames of 25 shadowed meshes with pygfx, and saves the last as RGBA bytes in `output`."""

import numpy as np
import wgpu.backends.wgpu_native.extras as native

native.set_instance_extras(backends=["Vulkan"], flags=["AllowUnderlyingNoncompliantAdapter"])

import pygfx as gfx
import pylinalg as la
from rendercanvas.offscreen import RenderCanvas

canvas = RenderCanvas(size=(1280, 720), pixel_ratio=1)
renderer = gfx.WgpuRenderer(canvas)
scene = gfx.Scene()

y, x = np.mgrid[:256, :256] * (2 * np.pi / 64)
waves = np.stack([np.sin(x), np.sin(y), np.sin(x + y)], axis=-1)
texture = gfx.Texture((160 + 80 * waves).astype(np.uint8), dim=2, generate_mipmaps=True)

floor = gfx.Mesh(gfx.plane_geometry(30, 30), gfx.MeshStandardMaterial(map=texture, roughness=0.8))
floor.local.rotation = la.quat_from_euler(-np.pi / 2, order="X")
floor.local.y = -1.2
floor.receive_shadow = True
scene.add(floor)

shapes = [gfx.sphere_geometry(0.9, 48, 24), gfx.torus_knot_geometry(0.6, 0.2, 128, 16)]
meshes = []
for number in range(25):
    row, column = divmod(number, 5)
    material = gfx.MeshStandardMaterial(map=texture, roughness=0.3 + 0.15 * row, metalness=0.2 * column)
    mesh = gfx.Mesh(shapes[number % 2], material)
    mesh.local.position = (2.4 * (column - 2), 0, 2.4 * (row - 2))
    mesh.cast_shadow = mesh.receive_shadow = True
    meshes.append(mesh)
scene.add(*meshes)

sun = gfx.DirectionalLight(intensity=2, cast_shadow=True)
sun.local.position = (6, 12, 4)
sun.shadow.camera.width = sun.shadow.camera.height = 24
spot = gfx.SpotLight(intensity=200, decay=2, angle=0.7, penumbra=0.4, cast_shadow=True)
spot.local.position = (-6, 9, 3)
scene.add(gfx.AmbientLight(intensity=0.3), sun, spot)

camera = gfx.PerspectiveCamera(50, 16 / 9)
camera.local.position = (0, 8, 12)
camera.look_at((0, 0, 0))
canvas.request_draw(lambda: renderer.render(scene, camera))
for frame in range(12):
    for mesh in meshes:
        mesh.local.rotation = la.quat_from_euler((0.1 * frame, 0.2 * frame), order="XY")
    picture = np.asarray(canvas.draw())
picture.tofile("output")
