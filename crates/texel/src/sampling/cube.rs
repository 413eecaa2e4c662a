//! Between directions and the faces of a cube.

use lacuna_ir::{Type, Val};

/// The face that a direction points at.
#[derive(Clone, Copy)]
pub(super) struct Face<'b> {
    is_y: Val<'b>,
    is_z: Val<'b>,
    is_negative: Val<'b>,
}

impl<'b> Face<'b> {
    pub fn towards([x, y, z]: [Val<'b>; 3]) -> Self {
        let is_z = z.abs().ge(x.abs()) & z.abs().ge(y.abs());
        let is_y = !is_z & y.abs().ge(x.abs());
        Self { is_y, is_z, is_negative: is_z.select(z, is_y.select(y, x)).lt(0) }
    }

    /// The face's layer within its cube.
    pub fn index(self) -> Val<'b> {
        self.is_z.to(Type::I32) * 4 + self.is_y.to(Type::I32) * 2 + self.is_negative.to(Type::I32)
    }

    fn signed(self, value: Val<'b>) -> Val<'b> {
        self.is_negative.select(-value, value)
    }

    /// A vector along the face's two axes, then along its outward normal.
    pub fn project(self, [x, y, z]: [Val<'b>; 3]) -> [Val<'b>; 3] {
        let s = self.is_y.select(x, self.signed(self.is_z.select(x, -z)));
        let t = self.is_y.select(self.signed(z), -y);
        [s, t, self.signed(self.is_z.select(z, self.is_y.select(y, x)))]
    }

    /// The coordinates from 0 to 1 at which a direction meets the face.
    pub fn coordinates(self, direction: [Val<'b>; 3]) -> [Val<'b>; 2] {
        let [s, t, normal] = self.project(direction);
        [s, t].map(|along| (along / normal).mul_add(0.5, 0.5))
    }

    /// How [`Self::coordinates`] change when the direction changes by `change`.
    pub fn gradient(self, direction: [Val<'b>; 3], change: [Val<'b>; 3]) -> [Val<'b>; 2] {
        let (at, by) = (self.project(direction), self.project(change));
        let scale = at[2].like(0.5) / (at[2] * at[2]);
        [0, 1].map(|axis| (by[axis] * at[2] - at[axis] * by[2]) * scale)
    }

    /// The face and texel for a texel that may lie just past an edge. Projecting its centre onto the
    /// next face moves it less than half a texel along that edge, so it lands on the right one.
    pub fn fold(self, texel: [Val<'b>; 2], side: Val<'b>) -> (Self, [Val<'b>; 2]) {
        let size = side.to_signed(Type::F32);
        let [s, t] = texel.map(|at| (at * 2 + 1 - side).to_signed(Type::F32));
        let normal = self.signed(size);
        let x = self.is_y.select(s, self.is_z.select(self.signed(s), normal));
        let z = self.is_y.select(self.signed(t), self.is_z.select(normal, -self.signed(s)));
        let direction = [x, self.is_y.select(normal, -t), z];
        let face = Self::towards(direction);
        (
            face,
            face.coordinates(direction)
                .map(|at| (at * size).to_signed(Type::I32).clamp(0, side - 1)),
        )
    }
}
