(** In an extension, two edges with no common end have an even [crossing].

    Vertices are ordered by height, and on one level by number, so no perturbation is needed. *)
From Coq Require Import Reals Lra Lia Bool List.
From Upe Require Import Problem ParityOfPaths.
Open Scope R_scope.

Definition less (r s : R) : bool := if Rlt_dec r s then true else false.

Section Edges.
  Variables (I : instance) (D : drawing).
  Hypothesis Extension : extension I D.

  Definition comes_before (u v : nat) : bool :=
    if less (y D u) (y D v) then true else if less (y D v) (y D u) then false else (u <? v)%nat.

  (** Curve i, whose ends are a and b, passes v on the left. *)
  Definition passes_left (i a b v : nat) : bool :=
    xorb (comes_before a v) (comes_before b v) && less (curve D i (y D v)) (x D v).

  Let reaches e h := y D (tail e) <= h <= y D (head e).
  Let ends_at e v := tail e = v \/ head e = v.
  Let no_common_end e f := forall v, ends_at e v -> ends_at f v -> False.

  Lemma comes_before_flip u v : u <> v -> comes_before u v = negb (comes_before v u).
  Proof.
    intro. unfold comes_before, less. do 2 destruct Rlt_dec; try easy; [lra |].
    destruct (Nat.ltb_spec u v), (Nat.ltb_spec v u); easy || lia.
  Qed.

  Lemma between_ends i e v : is_edge I i e ->
    xorb (comes_before (tail e) v) (comes_before (head e) v) = true -> reaches e (y D v).
  Proof.
    intros (_ & _ & Rises)%(edges_rise I D Extension). unfold reaches, comes_before, less.
    repeat destruct Rlt_dec; easy || lra.
  Qed.

  Lemma at_end i e v : is_edge I i e -> ends_at e v ->
    is_vertex I v /\ reaches e (y D v) /\ curve D i (y D v) = x D v.
  Proof.
    intros E End. destruct (edges_rise I D Extension i e E) as (? & ? & ?).
    destruct (edges_join I D Extension i e E) as (_ & ? & ?).
    destruct End as [<- | <-]; repeat split; easy || lra.
  Qed.

  Lemma inside_or_at_end e h : reaches e h -> passes D e h \/ exists v, ends_at e v /\ h = y D v.
  Proof. unfold passes, ends_at. intros [[? | ?] [? | ?]]; eauto 6. Qed.

  Lemma misses_vertex i e v : is_edge I i e -> is_vertex I v -> ~ ends_at e v ->
    reaches e (y D v) -> curve D i (y D v) <> x D v.
  Proof.
    intros E V Other [Inside | (u & End & Level)]%inside_or_at_end.
    - now apply (no_vertex_on_an_edge I D Extension i e).
    - destruct (at_end i e u E End) as (U & _ & On). rewrite Level, On. intro Same. apply Other.
      replace v with u; [easy |]. apply (vertices_apart I D Extension); auto. unfold place. congruence.
  Qed.

  Section TwoEdges.
    Variables (i j : nat) (e f : edge).
    Hypotheses (E : is_edge I i e) (F : is_edge I j f) (Apart : no_common_end e f).

    Lemma never_meet h : reaches e h -> reaches f h -> curve D i h <> curve D j h.
    Proof.
      intros Re Rf. destruct (inside_or_at_end e h Re) as [Pe | (v & End & ->)].
      - destruct (inside_or_at_end f h Rf) as [Pf | (v & End & ->)].
        + apply (no_crossing I D Extension i e j f); auto. intros ->.
          apply (Apart (tail e)); left; unfold is_edge in *; congruence.
        + destruct (at_end j f v F End) as (V & _ & ->). apply (misses_vertex i e); eauto.
      - destruct (at_end i e v E End) as (V & _ & ->). apply not_eq_sym, (misses_vertex j f); eauto.
    Qed.

    Lemma keep_their_sides g h : reaches e g -> reaches f g -> reaches e h -> reaches f h ->
      0 < (curve D i g - curve D j g) * (curve D i h - curve D j h).
    Proof.
      intros. apply Rnot_le_lt. intro Swap.
      destruct (IVT_cor (curve D i - curve D j)%F (Rmin g h) (Rmax g h)) as (z & Between & Zero).
      - apply continuity_minus; eapply edges_join; eauto.
      - apply Rminmax.
      - unfold minus_fct, Rmin, Rmax. destruct (Rle_dec g h); lra.
      - unfold minus_fct, Rmin, Rmax, reaches in *.
        apply (never_meet z); unfold reaches; destruct (Rle_dec g h); lra.
    Qed.

    Lemma one_is_left : exists e_is_left, forall h, reaches e h -> reaches f h ->
      less (curve D i h) (curve D j h) = e_is_left /\ less (curve D j h) (curve D i h) = negb e_is_left.
    Proof.
      set (g := Rmax (y D (tail e)) (y D (tail f))). exists (less (curve D i g) (curve D j g)). intros h Re Rf.
      assert (reaches e g /\ reaches f g) as [Ge Gf] by (unfold reaches, g, Rmax in *; destruct Rle_dec; lra).
      pose proof (keep_their_sides g h Ge Gf Re Rf). unfold less. repeat destruct Rlt_dec; easy || nra.
    Qed.
  End TwoEdges.

  (** Where edge i passes an end of edge j, its bit tells which of the two is left. *)
  Lemma bit_at_end i e j f v bit : is_edge I i e -> is_edge I j f -> ends_at f v ->
    (forall h, reaches e h -> reaches f h -> less (curve D i h) (curve D j h) = bit) ->
    passes_left i (tail e) (head e) v = xorb (comes_before (tail e) v) (comes_before (head e) v) && bit.
  Proof.
    intros E F End Bit. unfold passes_left. destruct (at_end j f v F End) as (_ & ? & <-).
    destruct xorb eqn:Between; [| easy]. apply Bit; eauto using between_ends.
  Qed.

  Theorem edges_cross_evenly i e j f : is_edge I i e -> is_edge I j f ->
    tail e <> tail f -> tail e <> head f -> head e <> tail f -> head e <> head f ->
    crossing comes_before (tail e) (head e) (passes_left i (tail e) (head e))
                          (tail f) (head f) (passes_left j (tail f) (head f)) = false.
  Proof.
    intros E F TT TH HT HH.
    destruct (one_is_left i j e f E F) as (e_is_left & Left); [intros v [|] [|]; congruence |].
    unfold crossing.
    rewrite !(bit_at_end i e j f _ e_is_left), !(bit_at_end j f i e _ (negb e_is_left));
      try (intros; now apply Left); unfold ends_at; auto.
    rewrite (comes_before_flip _ _ TT), (comes_before_flip _ _ TH), (comes_before_flip _ _ HT),
      (comes_before_flip _ _ HH).
    change negb with (xorb true). cbn [parity fold_right]. ring.
  Qed.
End Edges.
