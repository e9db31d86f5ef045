(** The test that no two shapes meet. A shape is the pieces of one vertex or edge, and comes with a rank.

    The ranks are a hint: if one shape is left of another at some height, it must have the lower rank.
    Shapes that do not meet can always be ranked so. Wrong ranks can only make the test fail. *)
From Coq Require Import NArith List.
From Upe Require Import MergeSort Pieces Skyline.

Definition shape : Type := N * list piece.

Definition by_rank : list shape -> list shape := sort (fun a b => N.leb (fst a) (fst b)).

Definition none_meet (shapes : list shape) : bool := run_rightward Sky (flat_map snd (by_rank shapes)).
