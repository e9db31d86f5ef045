(** The test that a list of cells tiles what the drawn part leaves of the plane.

    A *cell* is a strip or a gate (section 1 of certificates/tables.md): the space between two drawn objects,
    over some consecutive slabs. No sweep is needed, because two local conditions are enough. The right side of
    each object is covered by cells, and no two cells overlap along the left side of an object. TilingSound.v
    shows that then nothing drawn is inside a cell, and that every free place is in exactly one. *)
From Coq Require Import NArith ZArith List Bool.
From Upe Require Import Lookup Keys Survey.
Import ListNotations.
Local Open Scope Z_scope.

(** It occupies the slabs from [low] up to, but not including, [high]. *)
Record cell := { left_side : object; right_side : object; low : Z; high : Z }.

(** The key of an object together with a slab at which a cell starts or ends beside it. *)
Definition contact_key (o : object) (slab : Z) : positive := pair_key (object_key o) (integer_key slab).

Section Tiling.
  Variable S : survey.

  (** A cell lies between its sides. Each side is there for the whole height of the cell. On its left side
      another cell starts where it ends, and on its right side another ends where it starts, unless that side
      itself ends or starts there. *)
  Definition fits_in (left_starts right_ends : key_set) (c : cell) : bool :=
    match slabs_of S (left_side c), slabs_of S (right_side c) with
    | Some (left_low, left_high), Some (right_low, right_high) =>
        (Z.max left_low right_low <=? low c) && (low c <? high c) && (high c <=? Z.min left_high right_high) &&
        is_left_of S (left_side c) (right_side c) &&
        ((high c =? left_high) || has_key left_starts (contact_key (left_side c) (high c))) &&
        ((low c =? right_low) || has_key right_ends (contact_key (right_side c) (low c)))
    | _, _ => false
    end.

  (** A drawn object has a cell on its right from its first slab on. *)
  Definition has_first_cell (left_starts : key_set) (o : object) : bool :=
    match slabs_of S o with Some (first, _) => has_key left_starts (contact_key o first) | None => true end.

  (** Every cell fits, every drawn object has a first cell, and no two cells start together left of one object. *)
  Definition is_tiling (cells : list cell) : bool :=
    let left_starts := set_of_keys (map (fun c => contact_key (left_side c) (low c)) cells) in
    let right_ends := set_of_keys (map (fun c => contact_key (right_side c) (high c)) cells) in
    forallb (fits_in left_starts right_ends) cells &&
    forallb (has_first_cell left_starts) (West :: map Vertex (vertex_list S) ++ map Edge (edge_list S)) &&
    if distinct_keys (map (fun c => contact_key (right_side c) (low c)) cells) then true else false.
End Tiling.
