"""Writes src/test/resources/surfaces: one small surface, as VTK, meshio and nibabel save it.

Run it in that folder. Its depth is x + 10 y + 100 z, and its flow is (z, x, y). What a library
cannot write is put together here, and read back with that library.
"""
import base64
import gzip
import itertools
import zlib
from pathlib import Path

import meshio
import nibabel
import numpy as np
import vtk
from nibabel import freesurfer, gifti
from vtk.util.numpy_support import numpy_to_vtk

POINTS = np.array([[0, 0, 0], [2, 0, 0], [2, 1, 0], [0, 1, 0], [0, 0, -1.5]], 'f4')
FACES = np.array([[0, 1, 2], [0, 2, 3], [0, 1, 4]], 'i4')
DEPTH = POINTS @ np.array([1, 10, 100], 'f4')
FLOW = np.ascontiguousarray(POINTS[:, [2, 0, 1]])


def named(array, name):
    array.SetName(name)
    return array


def data_set(kind, strip):
    data = kind()
    data.SetPoints(vtk.vtkPoints())
    data.GetPoints().SetData(numpy_to_vtk(POINTS, deep=True))
    data.GetPoints().GetData().GetRange(-1)  # The legacy writer saves this range as METADATA.
    data.Allocate(4)
    cells = [(vtk.VTK_VERTEX, [4]), (vtk.VTK_LINE, [3, 4]), (vtk.VTK_TRIANGLE, [0, 1, 4])]
    cells.append((vtk.VTK_TRIANGLE_STRIP, [1, 2, 0, 3]) if strip else (vtk.VTK_QUAD, [0, 1, 2, 3]))
    for cell, points in cells:
        data.InsertNextCell(cell, len(points), points)
    flow = named(numpy_to_vtk(FLOW.astype('f8'), deep=True), 'flow')
    flow.SetComponentName(2, 'up')
    words, bits = named(vtk.vtkStringArray(), 'words'), named(vtk.vtkBitArray(), 'bits')
    for word in ['a b', '', 'x' * 70, 'POINTS', '1']:
        words.InsertNextValue(word)
        bits.InsertNextValue(len(word) % 2)
    at_points = data.GetPointData()
    at_points.SetScalars(named(numpy_to_vtk(np.array([0, 1, 77, 254, 255], 'u1'), deep=True), 'grey µ%'))
    at_points.SetVectors(flow)
    for array in words, bits, named(numpy_to_vtk(DEPTH.astype('i2'), deep=True), 'depth'):
        at_points.AddArray(array)
    data.GetCellData().SetScalars(named(numpy_to_vtk(np.arange(4.0), deep=True), 'part'))
    data.GetFieldData().AddArray(named(numpy_to_vtk(np.array([7.0]), deep=True), 'TimeValue'))
    return data


def save(writer, data, name):
    writer.SetInputData(data)
    writer.SetFileName(name)
    assert writer.Write()


for (kind, label), version, mode in itertools.product(
        [(vtk.vtkPolyData, 'poly'), (vtk.vtkUnstructuredGrid, 'grid')], [42, 51], [1, 2]):
    writer = vtk.vtkPolyDataWriter() if label == 'poly' else vtk.vtkUnstructuredGridWriter()
    writer.SetFileVersion(version)
    writer.SetFileType(mode)
    save(writer, data_set(kind, version + mode in (43, 53)), f'vtk-{label}-{version}-{["text", "binary"][mode - 1]}.vtk')

for index, (mode, packed, bits) in enumerate(
        [('text', 0, 32), *itertools.product(['inline', 'raw', 'base64'], [0, 1], [32, 64])]):
    poly, big = index % 3 == 0, index % 5 % 2
    writer = vtk.vtkXMLPolyDataWriter() if poly else vtk.vtkXMLUnstructuredGridWriter()
    writer.SetDataMode({'text': 0, 'inline': 1}.get(mode, 2))
    writer.SetEncodeAppendedData(mode == 'base64')
    writer.SetCompressorType(packed)
    writer.SetBlockSize(40)
    writer.SetHeaderType(bits)
    writer.SetByteOrder(1 - big)
    data = data_set(vtk.vtkPolyData if poly else vtk.vtkUnstructuredGrid, index % 2)
    data.GetPointData().RemoveArray('bits')
    save(writer, data, f'vtk-{mode}-{["plain", "zlib"][packed]}-{bits}-{["little", "big"][big]}.vt{"up"[poly]}')

mesh = meshio.Mesh(POINTS, [('triangle', FACES)], {'depth': DEPTH, 'flow': FLOW})
meshio.vtk.write('meshio-42-text.vtk', mesh, fmt_version='4.2', binary=False)
meshio.vtk.write('meshio-51-binary.vtk', mesh)
meshio.vtu.write('meshio-zlib.vtu', mesh)
meshio.vtu.write('meshio-plain.vtu', mesh, compression=None)


def gifti_array(values, intent, name, encoding, order, endian, external):
    flat = values.astype(values.dtype.newbyteorder({'Big': '>', 'Little': '<'}[endian])).ravel('C' if order == 'Row' else 'F')
    text = {'ASCII': ' '.join(map(str, flat)), 'Base64Binary': base64.b64encode(flat).decode(),
            'GZipBase64Binary': base64.b64encode(zlib.compress(flat)).decode()}.get(encoding, '')
    offset = len(external)
    external += flat.tobytes()
    sizes = ' '.join(f'Dim{axis}="{size}"' for axis, size in enumerate(values.shape))
    return (f'<DataArray Intent="NIFTI_INTENT_{intent}" DataType="NIFTI_TYPE_{values.dtype.name.upper()}"'
            f' ArrayIndexingOrder="{order}MajorOrder" Dimensionality="{values.ndim}" {sizes} Encoding="{encoding}"'
            f' Endian="{endian}Endian" ExternalFileName="{"" if text else "external.dat"}" ExternalFileOffset="{offset}">\n'
            f'<MetaData><MD><Name>Name</Name><Value>{name}</Value></MD></MetaData>\n<Data>{text}</Data></DataArray>\n')


ARRAYS = [(POINTS, 'POINTSET', ''), (FACES, 'TRIANGLE', ''), (DEPTH, 'SHAPE', 'depth'), (FLOW, 'VECTOR', 'flow')]
for encoding in 'ASCII', 'B64BIN', 'B64GZ':
    gifti.GiftiImage(darrays=[gifti.GiftiDataArray(values, 'NIFTI_INTENT_' + intent, encoding=encoding, meta={'Name': name})
                              for values, intent, name in ARRAYS]).to_filename(f'nibabel-{encoding.lower()}.gii')
for encoding, order, endian in [('ASCII', 'Column', 'Big'), ('Base64Binary', 'Column', 'Little'),
                                ('GZipBase64Binary', 'Column', 'Big'), ('ExternalFileBinary', 'Row', 'Big')]:
    name, external = f'{encoding}-{order}-{endian}.gii'.lower(), bytearray()
    arrays = ''.join(gifti_array(*array, encoding, order, endian, external) for array in ARRAYS)
    Path(name).write_text(f'<GIFTI Version="1.0" NumberOfDataArrays="4">\n{arrays}</GIFTI>\n')
    Path('external.dat').write_bytes(external)
    for read, (values, _, _) in zip(nibabel.load(name).darrays, ARRAYS):
        # Before version 5.3, nibabel leaves text that is on one line as a list.
        assert (read.data.reshape(values.shape, order='F') == values).all()

freesurfer.write_geometry('lh.pial', POINTS, FACES, 'created by nibabel', dict(
    head=[2, 0, 20], valid='1', filename='T1.mgz', volume=[256] * 3, voxelsize=[1] * 3,
    xras=[-1, 0, 0], yras=[0, 0, -1], zras=[0, 1, 0], cras=[5, 6, 7]))
freesurfer.write_morph_data('lh.thickness', DEPTH)
Path('lh.flow.mgz').write_bytes(gzip.compress(freesurfer.MGHImage(FLOW.reshape(5, 1, 1, 3), np.eye(4)).to_bytes(), mtime=0))
Path('lh.orig.nofix').write_bytes(b'\xff\xff\xfd\0\0\5\0\0\1' + POINTS.astype('>f4').tobytes() + b'\0\0\0\0\0\1\0\0\2\0\0\3')
assert freesurfer.read_geometry('lh.orig.nofix')[1].tolist() == [[0, 1, 3], [2, 3, 1]]
Path('lh.cortex.label').write_text('#!ascii label\n3\n4 0 0 -1.5 0.0\n1 2 0 0 0.0\n2 2 1 0 0.0\n')
assert freesurfer.read_label('lh.cortex.label').tolist() == [4, 1, 2]
