(** The test that no two shapes meet. A shape is the pieces of one vertex or edge, and comes with a rank.

    The ranks are a hint: if one shape is left of another at some height, it must have the lower rank.
    Shapes that do not meet can always be ranked so. Wrong ranks can only make the test fail. *)
From Coq Require Import NArith List Orders Mergesort.
From Upe Require Import Pieces Skyline.

Definition shape : Type := N * list piece.

Module ByRank <: TotalLeBool.
  Definition t := shape.
  Definition leb (a b : t) : bool := N.leb (fst a) (fst b).
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !N.leb_le. apply N.le_ge_cases. Qed.
End ByRank.

Module Ranking := Sort ByRank.

Definition none_meet (shapes : list shape) : bool := run_rightward Sky (flat_map snd (Ranking.sort shapes)).
