(** In a layout, the cells of a tiling hold nothing drawn, and every free place is in exactly one of them.

    A *place* is a slab and an integer from left to right. In one slab, the cells send each drawn object to
    another further right, and no two to the same. In a finite order, such a map sends each to the next. *)
From Coq Require Import NArith ZArith Reals Lra Lia List Bool ZifyBool Classical_Prop.
From Upe Require Import Lookup Keys Distinct Survey Layout Tiling.
Import ListNotations.
Local Open Scope Z_scope.

Lemma succ_pos_inj m n : N.succ_pos m = N.succ_pos n -> m = n.
Proof. intro Same. now rewrite <- (N.pos_pred_succ m), Same, N.pos_pred_succ. Qed.

Lemma object_key_injective o p : object_key o = object_key p -> o = p.
Proof. destruct o, p; try easy; now intros [= ->%succ_pos_inj]. Qed.

Lemma contact_key_injective o s p t : contact_key o s = contact_key p t -> o = p /\ s = t.
Proof. now intros [?%object_key_injective ?%integer_key_injective]%pair_key_injective. Qed.

Lemma has_contact (side : cell -> object) (level : cell -> Z) cells o t :
  has_key (set_of_keys (map (fun c => contact_key (side c) (level c)) cells)) (contact_key o t) = true ->
  exists c, In c cells /\ side c = o /\ level c = t.
Proof. intros (c & ?%contact_key_injective & ?)%has_set_of_keys%in_map_iff. now exists c. Qed.

(** The object is drawn, and is there in slab [t]. *)
Definition occupies (S : survey) (o : object) (t : Z) : Prop :=
  exists first last, slabs_of S o = Some (first, last) /\ first <= t < last.

Section Objects.
  Context {S : survey} (L : layout S).

  Lemma same_slab_same_kind u v : slab L u = slab L v -> is_drawn S u = is_drawn S v.
  Proof. rewrite <- !(slab_parity _ L). congruence. Qed.

  (** The order of slabs agrees with that of heights. *)
  Lemma lower_slab u v :
    slab L u < slab L v \/ slab L u = slab L v /\ is_drawn S v = true -> (height L u <= height L v)%R.
  Proof. intro. apply Rnot_lt_le. intros ?%slab_order. lia. Qed.

  Lemma under_drawn u v :
    slab L u < slab L v -> is_drawn S u = true -> is_drawn S v = true -> (height L u < height L v)%R.
  Proof. intros. destruct (lower_slab u v) as [| ?%level_same_slab]; [lia | easy | lia | congruence]. Qed.

  Lemma edge_slabs e : In e (edge_list S) ->
    slab L (tail_of S e) < slab L (head_of S e) \/
    slab L (tail_of S e) = slab L (head_of S e) /\ is_drawn S (tail_of S e) = false /\ is_drawn S (head_of S e) = false.
  Proof.
    intros [| [Same Missing]]%(edge_rises _ L)%slab_order; [auto | right].
    now rewrite <- (same_slab_same_kind _ _ Same).
  Qed.

  Lemma occupies_vertex v t : occupies S (Vertex v) t <-> is_drawn S v = true /\ slab L v = t.
  Proof.
    unfold occupies, is_drawn. simpl. destruct (station S v) as [[p s] |] eqn:At; [| now split; [intros (? & ? & ?) |]].
    rewrite (slab_of_drawn _ L _ _ _ At).
    split; [intros (? & ? & [= <- <-] & ?) | exists s, (s + 1); split; [easy |]]; lia.
  Qed.

  Lemma occupies_edge e t : occupies S (Edge e) t ->
    In e (edge_list S) /\ is_wall S e = true /\ is_drawn S (tail_of S e) = true /\ is_drawn S (head_of S e) = true /\
    slab L (tail_of S e) < t < slab L (head_of S e).
  Proof.
    unfold is_drawn. intros (first & last & Slabs & Within). simpl in Slabs. destruct (is_wall S e) eqn:Wall; [| easy].
    destruct (station S (tail_of S e)) as [[] |] eqn:Tail, (station S (head_of S e)) as [[] |] eqn:Head; try easy.
    apply (slab_of_drawn _ L) in Tail, Head. apply (wall_is_listed _ L) in Wall. injection Slabs. intuition lia.
  Qed.

  Lemma between_west_and_east o :
    (o <> West -> after L West <= before L o) /\ (o <> East -> after L o <= before L East).
  Proof. split; intro; apply left_of_holds; now destruct o. Qed.

  (** What is drawn in the slab of a vertex passes it on one side. *)
  Lemma occupant_misses_vertex o v :
    In v (vertex_list S) -> occupies S o (slab L v) -> o <> Vertex v -> apart L o (Vertex v).
  Proof.
    intros Listed Occupies Other. destruct o as [| | u | e].
    - left. now apply between_west_and_east.
    - right. now apply between_west_and_east.
    - apply occupies_vertex in Occupies as [Drawn Same]. pose proof (same_slab_same_kind _ _ Same).
      apply vertices_level_apart; [now apply drawn_is_listed | easy | congruence |].
      apply Rle_antisym; apply lower_slab; lia.
    - apply occupies_edge in Occupies as (? & _ & _ & _ & Within).
      apply edge_passes_vertex; [easy | easy | intros [-> | ->]; lia | split; apply lower_slab; lia].
  Qed.

  (** The same holds for an edge, in the slab just over its drawn tail. *)
  Lemma occupant_misses_edge o e : In e (edge_list S) -> is_drawn S (tail_of S e) = true ->
    occupies S o (slab L (tail_of S e) + 1) -> o <> Edge e -> apart L o (Edge e).
  Proof.
    intros Listed Drawn Occupies Other. destruct o as [| | u | f].
    - left. now apply between_west_and_east.
    - right. now apply between_west_and_east.
    - apply occupies_vertex in Occupies as [Drawn' Next]. rewrite <- (slab_parity _ L) in Drawn, Drawn'.
      now rewrite Next, Z.odd_add, Drawn in Drawn'.
    - apply occupies_edge in Occupies as (? & _ & _ & Head & Within).
      apply edge_passes_edge; [easy | easy | congruence | split; [apply lower_slab; lia |]].
      apply under_drawn; lia.
  Qed.

  (** Two drawn objects in one slab have disjoint intervals. *)
  Lemma occupants_apart o p t : occupies S o t -> occupies S p t -> o <> p -> apart L o p.
  Proof.
    assert (AtVertex : forall o v, occupies S o t -> occupies S (Vertex v) t -> o <> Vertex v -> apart L o (Vertex v)).
    { intros q v ? [?%(drawn_is_listed _ L) <-]%occupies_vertex. now apply occupant_misses_vertex. }
    assert (Edges : forall e f, occupies S (Edge e) t -> occupies S (Edge f) t -> e <> f ->
              (height L (tail_of S e) <= height L (tail_of S f))%R -> apart L (Edge e) (Edge f)).
    { intros e f (? & _ & _ & ? & ?)%occupies_edge (? & _ & ? & _ & ?)%occupies_edge ? ?.
      apply edge_passes_edge; try easy.
      split; [easy | apply under_drawn; lia]. }
    intros O P Other. pose proof (between_west_and_east o). pose proof (between_west_and_east p).
    destruct o as [| | u | e], p as [| | v | f]; try (now apply AtVertex); try (simpl; intuition congruence).
    - apply or_comm, AtVertex; easy.
    - destruct (Rle_or_lt (height L (tail_of S e)) (height L (tail_of S f))); [| apply or_comm];
        apply Edges; congruence || lra.
  Qed.
End Objects.

Section Tiling.
  Context {S : survey} (L : layout S) (cells : list cell).
  Hypothesis Tiled : is_tiling S cells = true.

  (** Cell [c] holds the place [x] of slab [t]. *)
  Definition holds (c : cell) (t x : Z) : Prop :=
    low c <= t < high c /\ after L (left_side c) <= x < before L (right_side c).

  (** * What the test has found *)

  Lemma cell_facts c : In c cells ->
    low c < high c /\ is_left_of S (left_side c) (right_side c) = true /\
    (forall t, low c <= t < high c -> occupies S (left_side c) t /\ occupies S (right_side c) t) /\
    (occupies S (left_side c) (high c) -> exists d, In d cells /\ left_side d = left_side c /\ low d = high c) /\
    (occupies S (right_side c) (low c - 1) -> exists d, In d cells /\ right_side d = right_side c /\ high d = low c).
  Proof.
    intro Listed. apply andb_prop in Tiled as [[Fits _]%andb_prop _]. rewrite forallb_forall in Fits.
    apply Fits in Listed. clear Fits. unfold fits_in, occupies in *.
    destruct (slabs_of S (left_side c)) as [[a b] |], (slabs_of S (right_side c)) as [[a' b'] |]; try easy.
    apply andb_prop in Listed as [[[Range ?]%andb_prop Over]%andb_prop Under].
    split; [lia | split; [easy | split; [| split]]].
    - split; do 2 eexists; (split; [reflexivity | lia]).
    - intros (? & ? & [= <- <-] & ?). apply has_contact. lia.
    - intros (? & ? & [= <- <-] & ?). apply has_contact. lia.
  Qed.

  Lemma keys_distinct : NoDup (map (fun c => contact_key (right_side c) (low c)) cells).
  Proof.
    apply andb_prop in Tiled as [_ Distinct].
    destruct (distinct_keys _) eqn:Keys; [now apply distinct_keys_sound in Keys | easy].
  Qed.

  Lemma cells_distinct : NoDup cells.
  Proof. exact (NoDup_map_inv _ _ keys_distinct). Qed.

  Lemma sides_occupy c t :
    In c cells -> low c <= t < high c -> occupies S (left_side c) t /\ occupies S (right_side c) t.
  Proof. intro Listed. apply (cell_facts _ Listed). Qed.

  Lemma sides_in_order c : In c cells -> after L (left_side c) <= before L (right_side c).
  Proof. intro Listed. apply left_of_holds, (cell_facts _ Listed). Qed.

  (** The cells on the right of an object follow one another from its first slab to its last. *)
  Lemma cell_on_the_right o t :
    occupies S o t -> o <> East -> exists c, In c cells /\ left_side c = o /\ low c <= t < high c.
  Proof.
    intros Occupies NotEast. pose proof Occupies as (first & last & Slabs & Over & Under).
    assert (First : exists c, In c cells /\ left_side c = o /\ low c = first).
    { apply andb_prop in Tiled as [[_ Firsts]%andb_prop _]. rewrite forallb_forall in Firsts. specialize (Firsts o).
      unfold has_first_cell in Firsts. rewrite Slabs in Firsts. apply has_contact, Firsts.
      destruct o; [now left | easy | right; apply in_or_app ..]; [left | right]; apply in_map.
      - now apply (occupies_vertex L) in Occupies as [?%(drawn_is_listed _ L)].
      - now apply (occupies_edge L) in Occupies. }
    clear Occupies. revert Under. pattern t. apply Z.le_ind with (n := first); [now intros ? ? -> | | | easy].
    - destruct First as (c & Listed & ?). exists c. destruct (cell_facts _ Listed). intuition lia.
    - intros s ? IH ?. destruct IH as (c & Listed & <- & ?); [lia |].
      destruct (Z.eq_dec (Z.succ s) (high c)); [| exists c; intuition lia].
      destruct (cell_facts _ Listed) as (_ & _ & _ & (d & Next & ?) & _); [exists first, last; intuition lia |].
      exists d. destruct (cell_facts _ Next). intuition lia.
  Qed.

  (** Two cells that overlap along the left side of an object also overlap one slab lower, or start together. *)
  Lemma one_cell_on_the_left c t : In c cells -> low c <= t < high c ->
    forall d, In d cells -> low d <= t < high d -> right_side d = right_side c -> d = c.
  Proof.
    intros C.
    assert (exists first, forall d, In d cells -> right_side d = right_side c -> first <= low d) as [first Least].
    { destruct (sides_occupy c (low c) C) as (_ & first & last & Slabs & _); [destruct (cell_facts _ C); lia |].
      exists first. intros d D Same.
      destruct (sides_occupy d (low d) D) as (_ & a & b & Slabs' & ?); [destruct (cell_facts _ D); lia |].
      replace first with a by congruence. lia. }
    enough (All : forall o c d, In c cells -> In d cells -> right_side c = o -> right_side d = o ->
              (forall d, In d cells -> right_side d = o -> first <= low d) ->
              low c <= t < high c -> low d <= t < high d -> d = c) by (intros; eapply All; eauto).
    clear c C Least. induction t as [t IH] using (well_founded_induction (Z.lt_wf first)).
    intros o c d C D Right Right' Least InC InD. pose proof (Least _ C Right). pose proof (Least _ D Right').
    assert (Later : forall c d, In c cells -> In d cells -> right_side c = o -> right_side d = o ->
              low d <= t < high c -> ~ low c < low d).
    { intros a b A B RightA RightB ? ?. pose proof (Least _ A RightA).
      destruct (cell_facts _ B) as (_ & _ & _ & _ & (z & Z & RightZ & Meets)).
      - replace (right_side b) with (right_side a) by congruence. apply sides_occupy; [easy | lia].
      - destruct (cell_facts _ Z) as [? _].
        rewrite (IH (low b - 1) ltac:(lia) o a z) in Meets; try congruence; easy || lia. }
    apply (distinct_images _ _ _ _ keys_distinct D C). f_equal; [congruence |].
    pose proof (Later c d C D Right Right'). pose proof (Later d c D C Right' Right). lia.
  Qed.

  (** * The three theorems *)

  (** If [o] is inside [c], then either the right side of the cell next to [o] is inside [c], or the right side
      of [c] is inside that cell. So there is an intruder further right, and that cannot go on for ever. *)
  Theorem cell_is_empty c o t : In c cells -> low c <= t < high c -> occupies S o t ->
    after L o <= after L (left_side c) \/ before L (right_side c) <= before L o.
  Proof.
    revert c. remember (before L East - before L o) as room eqn:Room. revert o Room.
    induction room as [room IH] using (well_founded_induction (Z.lt_wf 0)). intros o -> c C InC Occupies.
    apply NNPP. intro Inside. destruct (sides_occupy _ _ C InC) as [Left Right].
    assert (Bounded : forall p, before L p <= before L East /\ before L p < after L p).
    { intro p. pose proof (interval_not_empty _ L p). destruct (between_west_and_east L p) as [_ ?].
      destruct (classic (p = East)) as [-> |]; intuition lia. }
    destruct (cell_on_the_right o t Occupies) as (d & D & <- & InD);
      [intros ->; destruct (Bounded (right_side c)); lia |].
    destruct (sides_occupy _ _ D InD) as [_ Right']. pose proof (sides_in_order _ D).
    assert (Other : right_side d <> right_side c) by (intros ->%(one_cell_on_the_left c t); easy || lia).
    pose proof (occupants_apart L _ _ _ Right' Right Other) as Apart.
    pose proof (occupants_apart L _ _ _ Occupies Right ltac:(intro Same; rewrite Same in Inside; lia)) as Apart'.
    destruct (Bounded (right_side c)), (Bounded (right_side d)), (Bounded (left_side d)). simpl in Apart, Apart'.
    destruct Apart.
    - destruct (IH (before L East - before L (right_side d)) ltac:(lia) _ eq_refl c); easy || lia.
    - destruct (IH (before L East - before L (right_side c)) ltac:(lia) _ eq_refl d); easy || lia.
  Qed.

  (** Of two cells with different right sides that hold one place, one would have the other's side inside. *)
  Theorem one_cell_holds c d t x : In c cells -> In d cells -> holds c t x -> holds d t x -> d = c.
  Proof.
    intros C D [InC ?] [InD ?]. apply (one_cell_on_the_left c t); try easy. apply NNPP. intro Other.
    destruct (sides_occupy _ _ C InC) as [_ Right], (sides_occupy _ _ D InD) as [_ Right'].
    pose proof (occupants_apart L _ _ _ Right' Right Other) as Apart. simpl in Apart.
    pose proof (cell_is_empty _ _ _ C InC Right'). pose proof (cell_is_empty _ _ _ D InD Right).
    pose proof (interval_not_empty _ L (right_side c)). pose proof (interval_not_empty _ L (right_side d)). lia.
  Qed.

  (** Going from cell to cell from the far left, one comes to every object that nothing drawn is in the way of. *)
  Theorem some_cell_holds p t : 0 <= t < slab_count S -> p <> West -> p <> East ->
    (forall o, occupies S o t -> apart L o p) -> exists c, In c cells /\ holds c t (before L p).
  Proof.
    intros Range NotWest NotEast Free. destruct (between_west_and_east L p) as [FromWest ToEast].
    enough (From : forall o, occupies S o t -> after L o <= before L p ->
      exists c, In c cells /\ holds c t (before L p))
      by (apply (From West); [now exists 0, (slab_count S) | auto]).
    intro o. remember (before L p - after L o) as room eqn:Room. revert o Room.
    induction room as [room IH] using (well_founded_induction (Z.lt_wf 0)). intros o -> Occupies Left.
    pose proof (interval_not_empty _ L p). pose proof (interval_not_empty _ L o).
    destruct (cell_on_the_right o t Occupies) as (c & C & <- & InC); [intros ->; intuition lia |].
    destruct (sides_occupy _ _ C InC) as [_ Right]. pose proof (sides_in_order _ C).
    pose proof (interval_not_empty _ L (right_side c)). destruct (Free _ Right).
    - apply (IH (before L p - after L (right_side c)) ltac:(lia) _ eq_refl); easy.
    - exists c. split; [easy | split; lia].
  Qed.
End Tiling.
