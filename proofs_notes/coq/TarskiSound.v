(** The elimination of unknowns in Tarski.v is right.

    A probe _points at_ a real number, and a cell _stands for_ a set of real numbers. The main lemma, [cut_sound], is
    proved by induction on the degree: if [look] searches each smaller cell rightly, then [cut] searches the cell. *)
From Coq Require Import QArith Reals Lra Lia List Bool FunctionalExtensionality.
From Upe Require Import SignTests SignTestsSound Polynomials PolynomialsSound Tarski.
Import ListNotations.
Local Open Scope R_scope.

(** * Monotone functions *)

Definition strictly_monotone (f : R -> R) (a b : R) : Prop :=
  (forall u v, a <= u -> u < v -> v <= b -> f u < f v) \/ (forall u v, a <= u -> u < v -> v <= b -> f v < f u).

Lemma monotone_by_derivative f f' a b s : (forall u, derivable_pt_lim f u (f' u)) ->
  (forall u, a < u < b -> sign (f' u) = s) -> strictly_monotone f a b \/ forall u, a <= u <= b -> f u = f a.
Proof.
  intros Derivative Sign.
  assert (Slope : forall u v, a <= u -> u < v -> v <= b -> CompareSpec (f v = f u) (f v < f u) (f u < f v) s).
  { intros u v ? Less ?. destruct (MVT_cor2 f f' u v Less) as (w & ? & ?); [easy |].
    rewrite <- (Sign w) by lra. destruct (sign_spec (f' w)); constructor; nra. }
  destruct s; [right; intros u [[U | <-] V]; [| easy];
    specialize (Slope a u (Rle_refl a) U V) | left; right | left; left];
    try (intros u v U Less V; specialize (Slope u v U Less V)); now inversion Slope.
Qed.

Lemma monotone_within f a b a' b' : strictly_monotone f a b -> a <= a' -> b' <= b -> strictly_monotone f a' b'.
Proof. intros [Monotone | Monotone] ? ?; [left | right]; intros; apply Monotone; lra. Qed.

Lemma monotone_between f a b u : strictly_monotone f a b -> a < u < b -> f a < f u < f b \/ f b < f u < f a.
Proof. intros [Monotone | Monotone] ?; [left | right]; split; apply Monotone; lra. Qed.

Lemma monotone_injective f a b u v : strictly_monotone f a b -> a < u < b -> a < v < b -> f u = f v -> u = v.
Proof.
  intros [Monotone | Monotone] ? ? ?; pose proof (Monotone u v); pose proof (Monotone v u); lra.
Qed.

Lemma root_between f a b : continuity f -> a < b -> opposite (sign (f a)) (sign (f b)) = true ->
  exists u, a < u < b /\ f u = 0.
Proof.
  intros Continuous Less Opposite.
  assert (f a * f b < 0) by (destruct (sign_spec (f a)), (sign_spec (f b)); easy || nra).
  destruct (IVT_cor f a b Continuous) as (u & [[| <-] [| ->]] & Root); try lra; try nra. now exists u.
Qed.

(** With no change of sign between its ends, an interval has the sign of an end that is not a root. *)
Lemma sign_between l m r : l < m < r \/ r < m < l \/ l = m /\ m = r -> opposite (sign l) (sign r) = false ->
  sign m = first_nonzero (sign l) (sign r).
Proof. destruct (sign_spec l), (sign_spec m), (sign_spec r); easy || lra. Qed.

Lemma same_sign_iff s t : same_sign s t = true <-> s = t.
Proof. now destruct s, t. Qed.

Section Cells.
  Context {K L : arithmetic} (lift : forall A, test K A -> test L A) (coefficients : valuation K) (val : valuation L).
  Hypothesis Lift : forall A t, answer val (lift A t) = answer coefficients t.

  Notation evaluate := (evaluate coefficients).

  Definition points_at (pr : probe K L) (u : R) : Prop := forall q, answer val (pr q) = sign (evaluate q u).

  Inductive stands_for : cell K L -> (R -> Prop) -> Prop :=
  | a_point pr a : points_at pr a -> stands_for (Single pr) (fun u => u = a)
  | an_interval from to a b : points_at from a -> points_at to b -> a < b ->
      stands_for (Interval from to) (fun u => a < u < b).

  (** The test finds out whether the set has a member with the property [P]. *)
  Definition finds (P set : R -> Prop) (t : test L bool) : Prop := answer val t = true <-> exists u, set u /\ P u.

  (** [look] finds [P] in every cell within the set on which [p] has one sign. *)
  Definition searches (P set : R -> Prop) (p : list K) (look : search K L) : Prop :=
    forall part subset s, stands_for part subset -> (forall u, subset u -> set u /\ sign (evaluate p u) = s) ->
      finds P subset (look part s).

  (** What [cut] must do for the polynomials of at most this degree. *)
  Definition cuts_rightly (degree : nat) (cutter : list K -> cell K L -> search K L -> test L bool) : Prop :=
    forall P set p c look, (length p <= S degree)%nat -> stands_for c set -> searches P set p look ->
      finds P set (cutter p c look).

  Lemma cell_inhabited c set : stands_for c set -> exists u, set u.
  Proof. intros [? a | ? ? a b]; [now exists a | exists ((a + b) / 2); lra]. Qed.

  Lemma constant_sign_sound p u : (length p <= 1)%nat -> answer val (constant_sign lift p) = sign (evaluate p u).
  Proof. intro. unfold constant_sign. now rewrite Lift, evaluate_short. Qed.

  Lemma point_searched P p pr a look : points_at pr a -> searches P (fun u => u = a) p look ->
    finds P (fun u => u = a) (and_then (pr p) (fun s => look (Single pr) s)).
  Proof.
    intros Points Look. unfold finds. rewrite answer_then, Points. apply Look; [now constructor | now intros u ->].
  Qed.

  Lemma has_root_sound p a b part subset : strictly_monotone (evaluate p) a b -> stands_for part subset ->
    (forall u, subset u -> a < u < b) -> finds (fun u => evaluate p u = 0) subset (has_root p part).
  Proof.
    intros Monotone [pr w Points | from to a' b' From To Less] Within;
      unfold finds; simpl; rewrite !answer_then; simpl.
    - rewrite Points. destruct (sign_spec (evaluate p w)); split; eauto; try easy; intros (u & -> & ?); lra.
    - rewrite From, To. split; [apply root_between; auto using evaluate_continuous |]. intros (u & Between & Root).
      assert (a < u < b) by auto.
      assert (a <= a' /\ b' <= b) by (pose proof (Within a); pose proof (Within b); lra).
      apply (monotone_between (evaluate p)) in Between; [| now apply (monotone_within _ a b)].
      destruct (sign_spec (evaluate p a')), (sign_spec (evaluate p b')); easy || lra.
  Qed.

  Section Step.
    Variables (degree : nat) (cut_lower : list K -> cell K L -> search K L -> test L bool) (p : list K).
    Hypotheses (Lower : cuts_rightly degree cut_lower) (Degree : (length p <= S (S degree))%nat).

    Lemma root_in_sound c a b t root : stands_for c (fun u => a < u < b) -> strictly_monotone (evaluate p) a b ->
      trims coefficients p t -> a < root < b -> evaluate p root = 0 -> points_at (root_in lift cut_lower p c t) root.
    Proof.
      intros Cell Monotone Trims Between Root q. unfold root_in.
      destruct (remainder_sign coefficients p t root q Trims Root) as [Short <-]. set (r := snd (remainder q t)) in *.
      destruct (Nat.leb_spec (length r) 1); [now apply constant_sign_sound |].
      assert (HasSign : forall s,
        answer val (cut_lower r c (fun part s' => if same_sign s s' then has_root p part else Answer false))
        = same_sign s (sign (evaluate r root))).
      { intro s. apply eq_true_iff_eq. rewrite same_sign_iff.
        etransitivity; [apply (Lower (fun u => evaluate p u = 0 /\ s = sign (evaluate r u))); [lia | exact Cell |] |].
        - intros part subset s' Part Signs. destruct (same_sign s s') eqn:Same.
          + apply same_sign_iff in Same as <-. unfold finds.
            etransitivity; [apply (has_root_sound p a b part subset Monotone Part), Signs |].
            split; intros (u & U & ?); exists u; now destruct (Signs u U).
          + split; [easy |]. intros (u & [_ <-]%Signs & _ & ?%same_sign_iff). congruence.
        - split; [| now exists root]. intros (u & ? & ? & ->). do 2 f_equal.
          apply (monotone_injective _ a b _ _ Monotone); easy || lra. }
      rewrite answer_then, HasSign. destruct (same_sign Gt (sign (evaluate r root))) eqn:Positive;
        rewrite ?answer_then, ?HasSign; now destruct (sign (evaluate r root)).
    Qed.

    Lemma cut_monotone_sound P set c look s : stands_for c set -> searches P set p look ->
      (forall u, set u -> sign (evaluate (derivative p) u) = s) -> finds P set (cut_monotone lift cut_lower p c look).
    Proof.
      intros [pr a Points | from to a b From To Less] Look Slope; [now apply point_searched |].
      pose proof (an_interval _ _ _ _ From To Less) as Cell.
      apply (monotone_by_derivative (evaluate p)) in Slope; [| apply evaluate_derivative].
      unfold finds, cut_monotone. rewrite answer_then, From, answer_then. cbv beta.
      rewrite !To. destruct (opposite _ _) eqn:Opposite.
      2: { apply Look; [easy |]. intros u U. split; [easy |]. apply sign_between; [| easy].
           destruct Slope as [Monotone | Constant]; [apply (monotone_between _ _ _ _ Monotone) in U; tauto |].
           rewrite (Constant u), (Constant b) by lra. auto. }
      destruct Slope as [Monotone | Constant]; [| rewrite (Constant b) in Opposite by lra; now destruct (sign _)].
      destruct (root_between _ a b (evaluate_continuous _ p) Less Opposite) as (root & Between & Root).
      rewrite answer_then, Lift. pose proof (trim_sound coefficients p) as Trims.
      destruct (answer coefficients (trim p)) as [t |]; [| rewrite !Trims in Opposite; now destruct (sign 0)].
      pose proof (root_in_sound _ a b t root Cell Monotone Trims Between Root) as Points.
      set (pr := root_in _ _ _ _ _) in *.
      assert (Left : finds P (fun u => a < u < root) (look (Interval from pr) (sign (evaluate p a)))).
      { apply Look; [now constructor |]. intros u U. split; [lra |].
        apply (monotone_between (evaluate p)) in U; [| apply (monotone_within _ a b); easy || lra].
        destruct (sign_spec (evaluate p a)), (sign_spec (evaluate p u)); easy || lra. }
      assert (Right : finds P (fun u => root < u < b) (look (Interval pr to) (sign (evaluate p b)))).
      { apply Look; [now constructor |]. intros u U. split; [lra |].
        apply (monotone_between (evaluate p)) in U; [| apply (monotone_within _ a b); easy || lra].
        destruct (sign_spec (evaluate p b)), (sign_spec (evaluate p u)); easy || lra. }
      assert (Middle : finds P (fun u => u = root) (look (Single pr) Eq)).
      { apply Look; [now constructor |]. intros u ->. split; [easy |].
        destruct (sign_spec (evaluate p root)); easy || lra. }
      unfold finds in Left, Right, Middle.
      transitivity ((exists u, a < u < root /\ P u) \/ (exists u, root < u < b /\ P u) \/ exists u, u = root /\ P u).
      - rewrite <- Left, <- Right, <- Middle, answer_then.
        destruct (answer val (look (Interval from pr) _)); [tauto |].
        rewrite answer_then. destruct (answer val (look (Interval pr to) _)); simpl; intuition easy.
      - split; [intros [(u & ? & ?) | [(u & ? & ?) | (u & ? & ?)]]; exists u; split; easy || lra |].
        intros (u & ? & ?). destruct (Rtotal_order u root) as [| [|]];
          [left | right; right | right; left]; now exists u.
    Qed.
  End Step.

  Lemma cut_sound degree : cuts_rightly degree (cut lift degree).
  Proof.
    assert (Constant : forall P set p c look, (length p <= 1)%nat -> stands_for c set -> searches P set p look ->
      finds P set (and_then (constant_sign lift p) (fun s => look c s))).
    { intros P set p c look ? Cell Look. unfold finds. rewrite answer_then. apply (Look _ _ _ Cell).
      intros u ?. now rewrite (constant_sign_sound p u). }
    induction degree as [| degree IH]; intros P set p c look Degree Cell Look; [now apply Constant |].
    simpl. destruct (Nat.leb_spec (length p) 1); [now apply Constant |].
    destruct Cell as [pr a Points | from to a b From To Less]; [now apply point_searched |].
    apply IH; [pose proof (length_derivative p); lia | now constructor |].
    intros part subset s Part Slope. apply (cut_monotone_sound degree _ p IH Degree P subset part look s Part).
    - intros smaller subsubset s' Smaller Signs. apply (Look _ _ _ Smaller). intros u [[? _]%Slope ?]%Signs. easy.
    - apply Slope.
  Qed.

  Lemma passes_in_sound t : forall c set, stands_for c set ->
    finds (fun u => answer (at_unknown coefficients u) t = true) set (passes_in lift t c).
  Proof.
    induction t as [passed | p next IH]; intros c set Cell.
    - destruct (cell_inhabited c set Cell) as [u ?]. split; [now exists u | now intros (? & ? & ?)].
    - apply cut_sound; auto. intros part subset s Part Signs. unfold finds. etransitivity; [apply (IH s _ _ Part) |].
      split; intros (u & U & ?); exists u; now destruct (Signs u U) as [_ <-].
  Qed.
End Cells.

Section Unknown.
  Context {K : arithmetic} (val : valuation K).

  Lemma on_constants_sound u A t : answer (at_unknown val u) (on_constants A t) = answer val t.
  Proof. induction t as [| c next IH]; [easy |]. cbn -[constant]. now rewrite evaluate_constant. Qed.

  Lemma far_right_sound {A} (t : test (polynomials K) A) :
    eventually (fun u => answer (at_unknown val u) t = answer val (far_right t)).
  Proof.
    induction t as [| p next IH]; [now exists 0 |]. simpl. rewrite answer_then.
    pose proof (trim_sound val p) as Trims. destruct (answer val (trim p)) as [t |].
    - apply (eventually_both _ _ _ (sign_far_right val p t Trims) (IH (leading_sign t))). now intros u ->.
    - destruct (IH Eq) as [bound Far]. exists bound. intros u <-%Far.
      rewrite Trims. destruct (sign_spec 0); easy || lra.
  Qed.

  Theorem eliminate_sound t : answer val (eliminate t) = true <-> exists u, answer (at_unknown val u) t = true.
  Proof.
    assert (Bounded : forall size, exists radius, size < radius /\
      (answer val (eliminate t) = true <-> exists u, - radius < u < radius /\ answer (at_unknown val u) t = true)).
    { intro size. destruct (far_right_sound (passes_in on_constants t around_zero)) as [bound Far].
      pose (radius := Rmax bound (Rmax 0 size + 1)). exists radius.
      assert (bound <= radius /\ Rmax 0 size < radius) as [Large [? ?]%Rmax_Rlt].
      { split; [apply Rmax_l | eapply Rlt_le_trans; [| apply Rmax_r]; lra]. }
      split; [easy |]. unfold eliminate. rewrite <- (Far radius Large).
      apply (passes_in_sound on_constants val _ (on_constants_sound radius) t).
      constructor; [intro q; simpl; now rewrite evaluate_mirror | easy | lra]. }
    split.
    - destruct (Bounded 0) as (radius & _ & ->). intros (u & _ & ?). now exists u.
    - intros [u ?]. destruct (Bounded (Rabs u)) as (radius & ?%Rabs_def2 & ->). now exists u.
  Qed.
End Unknown.

(** The test passes exactly if the values of its inputs have the property [P]. *)
Definition tests_for (P : (nat -> R) -> Prop) (t : generic_test) : Prop :=
  forall K (val : valuation K) inputs, answer val (t K inputs) = true <-> P (fun i => val (inputs i)).

(** Freeing some inputs of a test for [P] gives a test for whether they can be chosen so that [P] holds. *)
Theorem passes_for_some_sound P t free : tests_for P t ->
  tests_for (fun given => exists chosen, (forall i, ~ In i free -> chosen i = given i) /\ P chosen)
    (passes_for_some free t).
Proof.
  intro Tests. induction free as [| i rest IH]; intros K val inputs; cbn [passes_for_some].
  - rewrite (Tests K val). split; [now exists (fun i => val (inputs i)) |]. intros (chosen & Same & ?).
    replace (fun i => val (inputs i)) with chosen; [easy |]. extensionality i. now apply Same.
  - rewrite eliminate_sound. split.
    + intros [u (chosen & Same & ?)%IH]. exists chosen. split; [| easy]. intros j [Other Unlisted]%not_in_cons.
      rewrite (Same j Unlisted). apply Nat.eqb_neq in Other as ->. apply evaluate_constant.
    + intros (chosen & Same & ?). exists (chosen i). apply IH. exists chosen. split; [| easy].
      intros j Unlisted. symmetry. destruct (Nat.eqb_spec j i) as [-> |]; [apply evaluate_unknown |].
      rewrite (Same j) by now apply not_in_cons. apply evaluate_constant.
Qed.
